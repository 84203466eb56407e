// Commands that only run something of the project's.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { findUp, peekJson } from '../shared/io/files';
import { fieldsOf } from '../shared/text/collections';
import { installsTheProject } from './resolves-again';

const RUN = ['run', 'run-script', 'exec', 'test', 't', 'tst', 'start', 'stop', 'restart'];

/**
 * Whether the command runs a script or a program. If pnpm installs first, it does so in a process
 * of its own.
 */
export function runsAScript(word = ''): boolean {
  if (RUN.includes(word)) return true;
  const folder = findUp(process.cwd(), 'package.json');
  if (!folder || !word || installsTheProject(word)) return false;
  return (
    existsSync(join(folder, 'node_modules/.bin', word)) ||
    Object.hasOwn(fieldsOf(peekJson(join(folder, 'package.json')).scripts), word)
  );
}
