import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../shared/text/errors';
import type { Manager } from '../manager';

function isFromYarn1(lockfile: string): boolean {
  if (!statSync(lockfile, { throwIfNoEntry: false })?.isFile()) return false;
  const [file, start] = [openSync(lockfile, 'r'), Buffer.alloc(300)];
  readSync(file, start);
  closeSync(file);
  return start.includes('# yarn lockfile v1');
}

export const yarn: Manager = {
  name: 'yarn',
  lockfiles: ['yarn.lock'],
  settingsFile: '.yarnrc.yml',
  refuseUnsupported(root, major) {
    const looksOld = () =>
      isFromYarn1(join(root, 'yarn.lock')) && !existsSync(join(root, '.yarnrc.yml'));
    if (major ? major > 1 : !looksOld()) return;
    throw new Refusal(
      'this is a Yarn 1 project, and a Yarn 1 lockfile does not record peers. To judge what it has installed: peer-policy check --installed\nThe other commands, and the check of each install, need Yarn 3.6 or later.',
    );
  },
  host: async (...call) => (await import('./run')).runInYarn(...call),
};
