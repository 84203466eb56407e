// Installing and hooking up, through the project's own pnpm.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../shared/errors';
import { LOCKFILE_LIMIT, readText } from '../shared/io/files';
import { run, runInstall } from '../shared/io/process';
import type { Transaction } from '../shared/io/transaction';
import type { Changes, Project } from '../shared/project';
import { viewingRegistry } from '../shared/repair/registry';
import { type Config, readConfig } from './config';
import { lockfilePaths, readLock } from './lockfile/read';
import { HOOK_COPY, wirePnpmfiles } from './pnpmfile';
import { WORKSPACE_FILE } from './root';

/** pnpm 11 and later refuse a release in its first day, unless told otherwise. */
const DEFAULT_MINIMUM_AGE = 24 * 60;

async function majorOf(root: string): Promise<number> {
  const { status, stdout, output } = await run(['pnpm', '--version'], { cwd: root });
  const major = Number(/^(\d+)\.\d+\.\d+/m.exec(stdout)?.[1]);
  if (status !== 0 || !major) throw new Refusal(`pnpm --version failed: ${output.trim()}`);
  return major;
}

async function install(transaction: Transaction, config: Config, ...flags: string[]): Promise<void> {
  transaction.watch(...lockfilePaths(config), WORKSPACE_FILE, 'package.json');
  // With no terminal, pnpm would stop at its question before rebuilding node_modules.
  const env = { npm_config_confirm_modules_purge: 'false' };
  await runInstall(['pnpm', 'install', ...flags], { cwd: config.root, signal: transaction.signal, env });
}

const CHECKSUM = /^[ \t]*"?pnpmfileChecksum"?:.*\n/m;

/** `before`, with only the pnpmfile's checksum taken from `after`. */
function withChecksum(before: string, after: string): string {
  const line = CHECKSUM.exec(after.replaceAll('\r\n', '\n'))?.[0] ?? '';
  if (CHECKSUM.test(before)) return before.replace(CHECKSUM, () => line);
  if (line.trimStart().startsWith('"')) return before.replace(/(?<=^\t"settings": \{\n(?:\t\t.*\n)*)(?=\t\})/m, () => line);
  const last = [...before.matchAll(/^(?:patchedDependencies|importers):/gm)];
  const at = (last.at(-2)?.[0].startsWith('patched') ? last.at(-2) : last.at(-1))?.index ?? before.length;
  return `${before.slice(0, at)}${line && `${line}\n`}${before.slice(at)}`;
}

/**
 * A frozen install needs the pnpmfile's checksum in the lockfile. pnpm works it out only by resolving again, which may
 * also move versions, so nothing but that line is kept from its result.
 */
async function refreshChecksum(transaction: Transaction, config: Config): Promise<void> {
  const existing = lockfilePaths(config).filter((file) => readLock(config.root, file));
  await install(transaction, config, '--lockfile-only', '--no-frozen-lockfile');
  const resolved = existing.map((file) => ({ file, text: readText(join(config.root, file), LOCKFILE_LIMIT) ?? '' }));
  const keepChecksumOnly = () => {
    transaction.undo(existing);
    for (const { file, text } of resolved) transaction.edit(file, (before) => withChecksum(before, text));
  };
  keepChecksumOnly();
  // This proves that CI will accept the result. It also writes the file out again, in pnpm's own formatting.
  await install(transaction, config, '--lockfile-only', '--frozen-lockfile');
  keepChecksumOnly();
}

export async function pnpmChanges(project: Project, hookBundle: string): Promise<Changes> {
  const { root } = project;
  const config = readConfig(root);
  const major = await majorOf(root);
  return {
    registry: viewingRegistry('pnpm', { cwd: root }, Number(config.get('minimumReleaseAge') ?? (major >= 11 ? DEFAULT_MINIMUM_AGE : 0))),
    install: (transaction, _graph, what) =>
      install(transaction, config, '--no-frozen-lockfile', ...(what === 'lockfile' ? ['--lockfile-only'] : [])),
    async hookUp(transaction) {
      if (major < 9)
        throw new Refusal(`the hook needs pnpm 9 or later, and this project uses pnpm ${major}. "peer-policy check" works without it.`);
      const locks = lockfilePaths(config).map((file) => readLock(root, file));
      // Refuses a lockfile that is behind: bringing it up to date would change versions.
      if (locks.some(Boolean)) await project.readGraph();
      const pnpmfiles = wirePnpmfiles(transaction, config, major);
      const isStale = transaction.changed().length > 0 || locks.some((lock) => !lock?.fields.pnpmfileChecksum);
      transaction.write(HOOK_COPY, readFileSync(hookBundle));
      if (isStale) await refreshChecksum(transaction, config);
      return [HOOK_COPY, ...pnpmfiles];
    },
  };
}
