// Advice for a tree that was read from node_modules. There may be no lockfile that we can read, so it
// is in words, and names no command of ours.
import { sectionOf } from '../../graph/manifest';
import type { Request } from '../../graph/trace';
import { isDevOnly } from '../../graph/workspaces';
import { type Some, keyOf } from '../../text/collections';
import { commonRange } from '../findings/requests';
import { type Counsel, headsOf } from './counsel';

/** Requests of one cause with the same key get the same advice. */
export const kindOfInstalled = ({ supplier, workspace, peer }: Request): string =>
  keyOf(supplier?.name, !peer.provider && sectionOf(workspace.manifest, peer.name));

export function adviseInstalled(requests: Some<Request>): Counsel {
  const [{ peer, workspace, supplier }] = requests;
  const { name, provider } = peer;
  const heads = headsOf(requests);
  const range = commonRange(requests);
  if (supplier)
    return {
      text: `${supplier.name} chooses this ${name} itself: move ${heads} to a release that repairs it`,
    };
  if (provider) {
    const other = range ? `, or install ${name} ${range}` : '';
    return { text: `move ${heads} to a release that takes ${name} ${provider.version}${other}` };
  }
  if (isDevOnly(workspace, name))
    return {
      text: `${name} is in devDependencies, which this install has left out: move it to dependencies`,
    };
  if (sectionOf(workspace.manifest, name))
    return {
      text: `${name} is declared, but is not installed where ${heads} can load it: install again`,
    };
  return { text: `add ${range ? `"${name}": "${range}"` : name} to dependencies` };
}
