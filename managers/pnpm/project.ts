// A pnpm project, for the standalone command.
import type { Project } from '../../shared/commands/project';
import { commandFor } from '../../shared/io/seat';
import { readPnpmGraph } from './read-graph';

export const pnpmProject = (root: string, from?: string): Project => ({
  root,
  command: () => commandFor(root, from),
  readGraph: () => readPnpmGraph(root, from),
  changes: async () => (await import('./changes')).pnpmChanges(root, from),
});
