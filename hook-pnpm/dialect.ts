import type { Workspace } from '../shared/graph/graph';
import type { Dialect } from '../shared/graph/settings';
import { shellWord } from '../shared/words';

const selecting = ({ path, manifest }: Workspace) => (path === '.' ? '-w' : `--filter ${shellWord(manifest.name ?? `./${path}`)}`);

export const pnpmDialect = (hasWorkspaceFile: boolean): Dialect => ({
  manager: 'pnpm',
  command: 'peer-policy',
  inheritsPeers: true,
  // One command for all the workspaces: pnpm saves nothing while any of them still fails.
  add: (workspaces, specs) => [['pnpm add', specs, ...(hasWorkspaceFile ? workspaces.map(selecting) : [])].join(' ')],
  overrideKeys: (parent, name) => [`${parent}>${name}`],
});
