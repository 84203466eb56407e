// A folder for what the tests of one run share. Vitest's workers inherit its name.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export function setup() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'peer-policy-run-'));
  process.env.TEST_RUN_FOLDER = folder;
  return () => fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
