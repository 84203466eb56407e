// Only Yarn can say what Yarn provides, so in a Yarn project the commands run inside the project's
// own Yarn.
import { join, resolve } from 'node:path';
import { LOCKFILE_LIMIT, bundled, checkFile, readText } from '../../shared/io/files';
import { type Outcome, type RunOptions, run } from '../../shared/io/process';
import { stringOf } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { refuseConflicts } from '../../shared/text/position';
import { parseYaml } from '../../shared/text/yaml/parse';

/** A release that is committed to the project needs no `yarn` on the PATH. */
function yarnOf(root: string): string[] {
  const text = readText(join(root, '.yarnrc.yml')) ?? '';
  refuseConflicts('.yarnrc.yml', text, 'Resolve it first.');
  const yarnPath = stringOf(parseYaml('.yarnrc.yml', text).yarnPath);
  return yarnPath && checkFile(resolve(root, yarnPath), LOCKFILE_LIMIT)
    ? [process.execPath, resolve(root, yarnPath)]
    : ['yarn'];
}

/**
 * Our commands exit with 0, 1 or 2, and Yarn's own failures with 1. The plugin adds this offset
 * when asked, to tell them apart.
 */
const STATUS_OFFSET = 70;

export async function runInYarn(
  root: string,
  args: string[],
  options: Pick<RunOptions, 'inherit' | 'signal'> = {},
): Promise<Outcome> {
  const yarn = yarnOf(root);
  // Of two plugins with one name Yarn loads the first, so this release runs whether or not a copy
  // is imported.
  const plugins = [bundled('yarn-plugin'), process.env.YARN_PLUGINS].filter(Boolean).join(';');
  const outcome = await run([...yarn, 'peers', ...args], {
    ...options,
    cwd: root,
    env: {
      YARN_PLUGINS: plugins,
      PEER_POLICY_STANDALONE: '1',
      PEER_POLICY_STATUS_OFFSET: String(STATUS_OFFSET),
    },
  });
  const status = outcome.status - STATUS_OFFSET;
  if ([0, 1, 2].includes(status)) return { ...outcome, status };
  options.signal?.throwIfAborted();

  const version = (await run([...yarn, '--version'], { cwd: root })).stdout.trim();
  if (/^[12]\./.test(version))
    throw new Refusal(
      `"yarn" is Yarn ${version} here, and peer-policy needs 3.6 or later. Set "packageManager" in package.json and run corepack enable.`,
    );
  throw new Refusal(
    `Yarn failed before the command could run.${outcome.output && `\n${outcome.output.trim()}`}`,
  );
}
