import type { Project } from '../../shared/commands/project';
import { commandFor, seatOf } from '../../shared/io/copies';
import { readGraph } from './graph';

export const npmProject = (root: string, from?: string): Project => ({
  root,
  command: () => commandFor(root, from),
  readGraph: async () => readGraph(root, seatOf(root, from)),
  changes: async () => (await import('./changes')).npmChanges(root),
});
