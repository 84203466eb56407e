// Words for writing small worlds by hand.
import { whyBlocked } from '../../../shared/report/blockers';
import { whyEdited } from '../../../shared/report/reasons';
import { resolve } from './resolver.mjs';

/** "host ^1, extra? ^2" as pairs. The question mark makes a peer optional. */
const pairsIn = (text = '') =>
  text ? text.split(', ').map((part) => /^([^\s?]+)(\??) (.*)$/.exec(part).slice(1)) : [];

export const ranges = (text) =>
  Object.fromEntries(pairsIn(text).map(([name, , range]) => [name, range]));

function manifestOf(description) {
  const { wants, uses, dev, ...fields } =
    typeof description === 'string' ? { wants: description } : description;
  const optional = pairsIn(wants).filter(([, mark]) => mark);
  return {
    peerDependencies: ranges(wants),
    peerDependenciesMeta: Object.fromEntries(optional.map(([name]) => [name, { optional: true }])),
    dependencies: ranges(uses),
    devDependencies: ranges(dev),
    ...fields,
  };
}

/**
 * `packages` maps "name@version", oldest first, to its peers as text, or to `{ wants, uses,
 * ...fields }`. A key may have several versions, as in "host@1.0.0,2.0.0". `workspaces` maps a path
 * to the same, with `dev` too. As text, it is the dependencies of a lone workspace. The lock has
 * the oldest release of each range.
 */
export function example(packages, workspaces, { lock, ...settings } = {}) {
  const registry = {};
  for (const [id, description] of Object.entries(packages)) {
    const [, name, versions] = /^(.+)@(.+)$/.exec(id);
    for (const version of versions.split(','))
      (registry[name] ??= {})[version] = manifestOf(description);
  }
  const described = Object.entries(
    typeof workspaces === 'string' ? { '.': workspaces } : { '.': '', ...workspaces },
  );
  const manifests = described.map(([path, one]) => [
    path,
    {
      name: path === '.' ? 'root' : path.split('/').at(-1),
      version: '1.0.0',
      ...manifestOf(typeof one === 'string' ? { uses: one } : one),
    },
  ]);
  const world = {
    registry,
    manifests: Object.fromEntries(manifests),
    lock: lock ?? {},
    ...settings,
  };
  return { ...world, lock: { ...resolve({ ...world, oldest: true }).lock, ...lock } };
}

/**
 * Each edit but those of the targets, as "folder key from → to: reason". A lone manifest is not
 * named.
 */
export const following = ({ edits }) =>
  editsOf({ edits: edits.filter(({ move }) => !move?.isAsked) });

export const editsOf = ({ edits }) =>
  edits
    .map((edit) => {
      const { file, keys, from = 'none', to, temporary } = edit;
      const folder = file.replace(/\/?package\.json$|settings\.yaml/, '');
      const words = [folder, ...keys.filter((key) => key !== 'dependencies'), from, '→', `${to}:`];
      return [...words, temporary && '(temporary)', whyEdited(edit)].filter(Boolean).join(' ');
    })
    .sort();

export const blockersOf = ({ blockers }) =>
  blockers.map((blocker) => `${blocker.package}: ${whyBlocked(blocker)}`);
