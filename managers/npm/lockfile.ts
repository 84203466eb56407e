// npm's lockfile, versions 2 and 3: a map from each folder of the tree to what is installed there.
import { join } from 'node:path';
import { LOCKFILE_LIMIT, checkFile, readText, recordContent } from '../../shared/io/files';
import { fieldsOf, isFields } from '../../shared/text/collections';
import { Behind, Refusal, TooNew } from '../../shared/text/errors';
import { parseJson } from '../../shared/text/json';
import { refuseConflicts } from '../../shared/text/position';
import type { Entries } from '../../shared/layout/entries';

export const lockfileIn = (root: string): string =>
  checkFile(join(root, 'npm-shrinkwrap.json'), LOCKFILE_LIMIT)
    ? 'npm-shrinkwrap.json'
    : 'package-lock.json';

export function readEntries(root: string): Entries {
  const file = lockfileIn(root);
  const text = readText(join(root, file), LOCKFILE_LIMIT);
  if (!text?.trim())
    throw new Behind(`there is no lockfile to check: ${file} is absent or empty. Run npm install.`);
  recordContent(join(root, file), text);
  refuseConflicts(file, text, 'Run npm install, which resolves it.');
  const { lockfileVersion: version, packages } = fieldsOf(parseJson(file, text));
  if (typeof version === 'number' && version > 3)
    throw new TooNew(
      `the lockfile ${file} has version ${version}, and peer-policy reads 2 and 3. Update peer-policy.`,
    );
  if (version !== 2 && version !== 3) {
    const cure =
      version === 1
        ? 'Version 1 does not record peers: run npm install with npm 7 or later.'
        : 'Is it damaged?';
    throw new Refusal(
      `the lockfile ${file} has version ${JSON.stringify(version) ?? 'none'}, and peer-policy reads 2 and 3. ${cure}`,
    );
  }
  if (!isFields(packages) || !isFields(packages['']))
    throw new Refusal(
      `the lockfile ${file} does not list the project: it is damaged. Run npm install.`,
    );
  const entries: Entries = new Map();
  for (const location in packages) entries.set(location, fieldsOf(packages[location]));
  return entries;
}
