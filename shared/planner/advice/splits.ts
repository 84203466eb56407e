// What to say of a package that loads another copy than it is meant to: why, and the edit that ends
// it.
import { declarationOf } from '../../graph/declarations';
import { type Graph, type Workspace, workspaceName, workspacesOf } from '../../graph/graph';
import { libraryOn } from '../../graph/loads';
import { sectionOf } from '../../graph/manifest';
import type { Request } from '../../graph/trace';
import { isDevOnly } from '../../graph/workspaces';
import { fits, isRange } from '../../ranges/fits';
import { compareVersions } from '../../ranges/overlap';
import { type Some, distinct } from '../../text/collections';
import { list } from '../../text/words';
import { specOf } from '../findings/begun';
import { commandLine } from '../findings/causes';
import { sharersOf } from '../findings/splits';
import type { Counsel } from './counsel';

/** What a linked workspace finds from its own folder. */
const FINDS = {
  nothing: 'none',
  dev: 'the dev copy',
  dependency: 'the one in dependencies',
  installed: 'the one that was installed for the peer range',
  above: 'the one in a folder above',
};

type Kind = keyof typeof FINDS | 'hoisted' | 'apart';

/** Splits of one kind have one reason. */
export function kindOfSplit({ path, peer: { name }, loaded }: Request): Kind {
  const library = libraryOn(path)?.workspace;
  const { folder } = path.last;
  if (!library)
    return folder?.isPartlyKnown || folder?.path?.startsWith('../') ? 'apart' : 'hoisted';
  if (!loaded) return 'nothing';
  if (isDevOnly(library, name)) return 'dev';
  if (sectionOf(library.manifest, name)) return 'dependency';
  const isAbove = loaded.hoisted || !library.root.dependencies.has(name);
  return isAbove ? 'above' : 'installed';
}

const namesOf = (workspaces: Workspace[]) => list(workspaces.map(workspaceName), 3);

const librariesIn = (requests: Request[]) =>
  workspacesOf(requests.flatMap(({ path }) => libraryOn(path) ?? []));

function reasonOf({ dialect }: Graph, requests: Some<Request>): string {
  const [{ peer, loaded }] = requests;
  const kind = kindOfSplit(requests[0]);
  const libraries = librariesIn(requests);
  const names = distinct(
    libraries.length > 0
      ? libraries.map(({ root }) => root.name)
      : requests.map(({ requester }) => requester.name),
  );
  const linked = `${list(names, 3)} ${names.length > 1 ? 'are' : 'is'} linked`;
  if (kind === 'apart') return `${linked}, and was installed apart with its own ${peer.name}`;
  if (kind !== 'hoisted')
    return `${linked}, so Node looks for ${peer.name} from ${namesOf(libraries)}, and finds ${FINDS[kind]}`;
  const finds = loaded ? `${peer.name} ${loaded.version}` : `no ${peer.name}`;
  return `${dialect.manager} has put ${list(names, 3)} where Node finds ${finds}`;
}

/** The edit that takes a library's own line back, if all its consumers have one release. */
function goingBack(
  graph: Graph,
  requests: Some<Request>,
  sharers: Workspace[],
): string | undefined {
  const [{ peer, loaded }] = requests;
  const libraries = librariesIn(requests);
  const shipped = sharers
    .filter((one) => !libraries.includes(one))
    .map(({ root }) => root.dependencies.get(peer.name)?.version);
  const [version, ...others] = distinct(shipped);
  const lines = libraries.map((one) => declarationOf(graph.settings, one, peer.name));
  const [line] = lines;
  if (!version || others.length > 0 || !line || lines.includes(undefined)) return undefined;
  if (compareVersions(loaded?.version ?? '', version) <= 0) return undefined;
  const files = list(distinct(lines.flatMap((one) => one?.file ?? [])), 3);
  return `set "${peer.name}": "${version}" under ${line.keys.slice(0, -1).join('.')} in ${files}`;
}

/** `unsaved` are the workspaces whose files do not have their new release yet. */
export function adviseSplit(graph: Graph, requests: Some<Request>, unsaved: Workspace[]): Counsel {
  const [first] = requests;
  const { name } = first.peer;
  const reason = reasonOf(graph, requests);
  if (kindOfSplit(first) === 'apart') {
    const place = `${first.requester.folder?.path}/node_modules/${name}`;
    return { text: `${reason}: replace ${place} with a link to the workspace's ${name}` };
  }
  const libraries = librariesIn(requests);
  // Injection reaches only a consumer's own dependencies.
  const isDirect = libraries.length > 0 && requests.every(({ path }) => path.length === 1);
  const injection = isDirect && graph.dialect.injection?.(libraries.map(({ root }) => root.name));
  const advise = (cure: string) => `${reason}: ${cure}${injection ? `, or ${injection}` : ''}`;

  const sharers = sharersOf(graph, name, requests);
  const copyIn = ({ root }: Workspace) => root.dependencies.get(name);
  const versionIn = (workspace: Workspace) => copyIn(workspace)?.version ?? '';
  const isDeclaredIn = (workspace: Workspace) => sectionOf(workspace.manifest, name) !== undefined;
  const [newest] = sharers
    .filter(isDeclaredIn)
    .sort((a, b) => compareVersions(versionIn(b), versionIn(a)));
  const version = newest ? versionIn(newest) : '';
  const behind = sharers.filter((one) => !isDeclaredIn(one) || versionIn(one) !== version);
  if (!newest || behind.length === 0)
    return { text: advise(`declare ${name} in the root workspace too, in the same release`) };
  const back = goingBack(graph, requests, sharers);
  if (requests.some(({ peer }) => isRange(peer.range) && !fits(version, peer.range)))
    return { text: advise(back ?? `give ${namesOf(sharers)} one release of ${name} that suits`) };

  const adds = behind.some((one) => !isDeclaredIn(one));
  const sibling = copyIn(newest)?.workspace && graph.dialect.siblingSpec(version);
  const [moved, lacking] = [
    behind.filter(isDeclaredIn),
    behind.filter((one) => !isDeclaredIn(one)),
  ];
  const cure = [
    moved.length > 0 && `move ${namesOf(moved)} to ${name} ${version}`,
    adds &&
      `put "${name}": "${sibling || version}" into the devDependencies of ${namesOf(lacking)}`,
  ]
    .filter(Boolean)
    .join(', and ');
  const moving = distinct([...behind, ...unsaved]);
  const sparesOthers = graph.workspaces.some(
    (one) => !moving.includes(one) && copyIn(one) && versionIn(one) !== version,
  );
  const flags = [
    ...(adds ? ['--add-dev'] : []),
    ...(adds || sparesOthers ? moving.flatMap(({ path }) => ['--workspace', path]) : []),
  ];
  const spec = specOf(graph, { workspace: newest, name });
  const isMovable = (workspace: Workspace) =>
    !isDeclaredIn(workspace) || specOf(graph, { workspace, name });
  return {
    text: advise(cure),
    command:
      spec && moving.every(isMovable)
        ? commandLine(graph, 'upgrade', spec, ...flags, '--write')
        : undefined,
    back: () => back && `to go back instead, ${back}`,
  };
}
