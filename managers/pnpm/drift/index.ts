// Whether the lockfile still says what the manifests and the settings say.
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { worstOf } from '../../../shared/graph/drift';
import type { Drift, Graph } from '../../../shared/graph/graph';
import { SECTIONS } from '../../../shared/graph/manifest';
import { ask, askVersion } from '../../../shared/io/ask';
import { fits } from '../../../shared/ranges/fits';
import { once } from '../../../shared/text/collections';
import type { Config } from '../config';
import type { Member } from '../instances';
import { readManifestIn } from '../manifests';
import { workspaceFolders } from '../workspaces';
import { ManifestComparison } from './manifests';
import { driftInSettings } from './settings';

export const hasDependencies = (root: string, folder: string): boolean =>
  SECTIONS.some((section) => readManifestIn(join(root, folder))?.manifest[section].size);

export interface Circumstances {
  /** Code that only pnpm runs may change the settings and the manifests. */
  isScripted?: boolean;
  /** pnpm may be started, to settle what its releases differ in. */
  mayAsk?: boolean;
}

/** Releases differ in what they take for a workspace: 12.0 knows no package.json5. */
function confirmed(root: string, folders: string[]): string[] {
  if (folders.length === 0) return [];
  const lines = ask('pnpm list --recursive --depth -1 --parseable', root).split(/\r?\n/);
  const listed = lines
    .filter((line) => isAbsolute(line) && existsSync(line))
    .map((line) => realpathSync(line));
  const isListed = (folder: string) => listed.includes(realpathSync(join(root, folder)));
  return listed.length > 0 ? folders.filter(isListed) : folders;
}

export function pnpmDrift(
  config: Config,
  graph: Graph,
  members: Member[],
  { isScripted, mayAsk }: Circumstances = {},
): Drift | undefined {
  const { root } = config;
  const locked = new Set(members.map(({ workspace }) => workspace.path));
  const others = workspaceFolders(config, locked).filter((one) => hasDependencies(root, one));
  const [added] = mayAsk ? confirmed(root, others) : others;
  if (added) return { cause: `it does not have the workspace ${added}`, isCertain: true };

  const lock = members[0]?.lock;
  const comparesCatalogs = once(
    () => !mayAsk || (config.major() ?? 0) > 10 || fits(askVersion('pnpm', root) ?? '', '>=10.24'),
  );
  const comparison = new ManifestComparison(config, graph, lock, comparesCatalogs);
  const inManifests = worstOf(
    members.map(
      (member) =>
        // The project's own hook may be what changed the manifest.
        comparison.driftOf(member) && comparison.driftOf(member, config.hooked?.(member.workspace)),
    ),
  );
  if (!isScripted) return worstOf([inManifests, lock && driftInSettings(config, graph, lock)]);
  // A plugin's hooks are there only after an install.
  const mayLackHooks = Boolean(config.get('configDependencies')) && !config.hooked;
  return inManifests && { ...inManifests, isCertain: inManifests.isCertain && !mayLackHooks };
}
