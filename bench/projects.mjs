// What the suites share: copies of projects, and the commands to run in them.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { COMMANDS } from '../test/support/managers.mjs';
import { built } from '../test/support/project.mjs';
import { scratch } from './measure.mjs';

export const cli = [process.execPath, built('cli.cjs')];

export const ONLINE = { NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS };

export const remove = (cwd, ...paths) =>
  paths.forEach((path) => fs.rmSync(join(cwd, path), { recursive: true, force: true }));

export function copyOf(folder) {
  const copy = join(fs.mkdtempSync(join(scratch, 'copy-')), basename(folder));
  for (const path of ['.', ...fs.readdirSync(folder, { recursive: true })].filter(
    (one) => !/(^|[\\/])(node_modules|\.git)([\\/]|$)/.test(one),
  )) {
    if (fs.statSync(join(folder, path)).isDirectory())
      fs.mkdirSync(join(copy, path), { recursive: true });
    else fs.writeFileSync(join(copy, path), fs.readFileSync(join(folder, path)));
  }
  return copy;
}

/** A folder for the PATH, with this version as the manager's command. */
export function shimOf(manager) {
  const bin = fs.mkdtempSync(join(scratch, 'bin-'));
  const command = COMMANDS[manager].map((word) => `"${word}"`).join(' ');
  fs.writeFileSync(join(bin, /^[a-z]+/.exec(manager)[0]), `#!/bin/sh\nexec ${command} "$@"\n`, {
    mode: 0o755,
  });
  return bin;
}
