// The graph of what is installed, for `--installed`. It needs no lockfile.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { extended } from '../graph/extensions';
import {
  type Allowance,
  type Graph,
  type Instance,
  type Workspace,
  peerNamed,
  statusOf,
  topOf,
} from '../graph/graph';
import { toManifest } from '../graph/manifest';
import type { Dialect, Settings } from '../graph/settings';
import { parentsIn } from '../graph/trace';
import { declarePeers } from '../graph/workspaces';
import type { Entries } from '../layout/entries';
import { type Reading, readTree } from '../layout/read-tree';
import type { Fields } from '../text/collections';
import { Refusal } from '../text/errors';
import { list } from '../text/words';
import { readNodeModules } from './node-modules';

/** What the project's manager, if it has one that we know, makes of the manifests on the disk. */
export interface Installer {
  dialect: Dialect;
  settings: Settings;
  /** The project's `packageExtensions`. */
  extensions?: Fields;
  exceptions?: Allowance[];
  holdIn?(entries: Entries): Reading['hold'];
}

function lacking(workspaces: Workspace[]): string[] {
  const absent = workspaces.flatMap(({ manifest, root, file }) =>
    [...manifest.dependencies.keys()]
      .filter((name) => !root.dependencies.has(name) && !manifest.optionalDependencies.has(name))
      .map((name) => `${name} (${file})`),
  );
  return absent.length > 0 ? [`not installed, and so not judged: ${list(absent, 3)}`] : [];
}

/**
 * An optional peer that nothing above the package depends on was found by chance. If it is outside
 * the range, that is a `stray`, as it is in the lockfile.
 */
function withdrawAccidents(graph: Graph, { inheritsPeers }: Dialect): void {
  // The index is kept for each graph, and this one is about to change.
  const parents = parentsIn({ ...graph });
  const root = inheritsPeers ? topOf(graph.workspaces)?.root : undefined;
  for (const instance of graph.instances) {
    for (const peer of instance.workspace ? [] : instance.peers) {
      if (!peer.optional || statusOf(peer) !== 'incompatible') continue;
      const above = new Set([instance]);
      // Under Yarn Berry, only a package that has the peer itself passes it on.
      const passesOn = (one: Instance) => inheritsPeers || peerNamed(one, peer.name);
      for (const one of above)
        if (!one.workspace && passesOn(one))
          for (const parent of parents.get(one) ?? []) above.add(parent);
      const gives = (one: Instance | undefined) => one?.dependencies.has(peer.name);
      if (![...above, root].some(gives)) peer.offered = undefined;
    }
  }
}

export function installedGraph(root: string, workspaces: Workspace[], installer: Installer): Graph {
  const { dialect, settings, extensions = {}, exceptions = [], holdIn } = installer;
  const sources = declarePeers(workspaces, settings);
  const isExtended = Object.keys(extensions).length > 0;
  const { entries, notes } = readNodeModules(root, workspaces, (fields) =>
    isExtended ? extended(toManifest(fields), extensions) : fields,
  );
  const hold = holdIn?.(entries);
  const instances = readTree(entries, workspaces, { sources, hold, installsPeers: true });
  // Node would find a package in a folder above too, but that is no install of this project.
  const hasModules = workspaces.some(({ path }) => existsSync(join(root, path, 'node_modules')));
  if (!hasModules || instances.length === 0) {
    const why = existsSync(join(root, '.pnp.cjs'))
      ? "Plug'n'Play makes none, so check without --installed."
      : 'Install first.';
    throw new Refusal(`nothing is installed in the node_modules of ${root}. ${why}`);
  }
  const graph: Graph = {
    // A folder can load whatever lies above it, whichever manager has put it there.
    dialect: { ...dialect, inheritsPeers: true, hoists: true, keepsHoisted: false },
    settings,
    workspaces,
    instances,
    exceptions,
    // An install for production, or of some workspaces, lacks what an exception may be about.
    partial: true,
    installed: true,
    notes: [...new Set(notes), ...lacking(workspaces)],
  };
  // In their lockfiles, npm and Bun do not tell an offer from what hoisting brings either.
  if (!['npm', 'bun'].includes(dialect.manager)) withdrawAccidents(graph, dialect);
  return graph;
}
