import type { Project } from '../../shared/commands/project';
import { refuseDrift } from '../../shared/graph/drift';
import { commandFor } from '../../shared/io/seat';
import { readNpmGraph } from './graph';

export const npmProject = (root: string, from?: string): Project => ({
  root,
  command: () => commandFor(root, from),
  readGraph: async () => refuseDrift(readNpmGraph(root, from)),
  changes: async () => (await import('./changes')).npmChanges(root, from),
});
