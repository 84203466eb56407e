// Reading one of pnpm's lockfiles.
import { join } from 'node:path';
import { LOCKFILE_LIMIT, readText } from '../../../shared/io/files';
import { Refusal } from '../../../shared/text/errors';
import { refuseConflicts } from '../../../shared/text/position';
import { parseYaml } from '../../../shared/text/yaml/parse';
import { Lock } from './lock';

/** Undefined if the file is absent or empty. */
export function readLock(root: string, file: string): Lock | undefined {
  const text = readText(join(root, file), LOCKFILE_LIMIT);
  if (text === undefined || !/\S/.test(text)) return undefined;
  refuseConflicts(file, text, 'Run pnpm install, which resolves it.');
  const document = parseYaml(file, text);
  // On a first install, pnpm may have written only the document for its own tools.
  if (Object.keys(document).length === 0 && text.startsWith('---')) return undefined;
  const lock = new Lock(file, document);
  if (lock.lacksSnapshots || lock.importers.size === 0)
    throw new Refusal(`the lockfile ${file} is cut short. Restore it, or run pnpm install.`);
  return lock;
}
