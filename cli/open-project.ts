import { join } from 'node:path';
import type { Project } from '../shared/project';

/** A file that the build puts beside this one. */
export const bundled = (name: string): string => join(__dirname, name);

/** The projects whose lockfile we read ourselves. */
export async function openProject(root: string, manager: 'pnpm' | 'npm'): Promise<Project> {
  if (manager === 'npm') return (await import('./npm/project')).npmProject(root);
  return (await import('../hook-pnpm/project')).pnpmProject(root, bundled('pnpm-hook.cjs'));
}
