import type { Manager } from '../manager';

export const npm: Manager = {
  name: 'npm',
  lockfiles: ['npm-shrinkwrap.json', 'package-lock.json'],
  open: async (root, from) => (await import('./project')).npmProject(root, from),
  readInstalled: async (root, from) => (await import('./graph')).readNpmGraph(root, from),
};
