// npm and Bun have no hooks, but run the root's scripts once the new lockfile is written.
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { copyBundles } from '../shared/io/bundles';
import { readJsonFields } from '../shared/io/json';
import { type Proof, canStop, notGuarded, provePasses } from '../shared/io/proof';
import type { Copy } from '../shared/io/copy/copy';
import { writeAtomically } from '../shared/io/write';
import { COPIES_FOLDER } from '../shared/policy/files';
import { stringMap } from '../shared/text/collections';

const GUARD = `${COPIES_FOLDER}/guard`;

/**
 * It holds nothing that sh, cmd.exe or Bun's shell would read within double quotes. Bun stands in
 * for an absent `node`.
 */
const scriptFor = (guard: string) =>
  `node -e "require('fs').existsSync('${guard}')?require('./${guard}')` +
  `:console.error('peer-policy: this install was not checked, because ${COPIES_FOLDER} is not here')"`;

const SCRIPT = scriptFor(GUARD);

/** These run for a plain install, and never for the users of a published package. */
export const AFTER_INSTALL = ['postprepare', 'preprepare'];

/** npm runs these whenever node_modules has changed, also for `add` and `remove`. */
export const AFTER_CHANGE = ['dependencies', 'postdependencies', 'predependencies'];

const manifestOf = (root: string) => readJsonFields(join(root, 'package.json')) ?? {};

/**
 * Of each list of scripts that run at one moment, the guard takes one that is free. Returns the
 * files to commit.
 */
export function wireGuard(copy: Copy, moments: string[][]): string[] {
  const scripts = stringMap(manifestOf(copy.root).scripts);
  for (const names of moments) {
    const wired = names.find((name) => scripts.get(name)?.includes(GUARD));
    const name = wired ?? names.find((one) => !scripts.get(one)) ?? names[0] ?? '';
    const own = scripts.get(name);
    // In brackets, nothing in the project's own script can hide a failure of ours.
    const added = own ? `${SCRIPT} && (${own})` : SCRIPT;
    const script = wired && own ? own.replace(scriptFor(`${GUARD}.cjs`), SCRIPT) : added;
    copy.set([{ file: 'package.json', keys: ['scripts', name], from: own, to: script }]);
  }
  const callers = JSON.stringify(manifestOf(copy.root).scripts);
  return copyBundles(copy, ['guard', 'judge'], callers);
}

interface Trials {
  manager: 'npm' | 'bun';
  flags?: string[];
  /** More files for the trial project, by name. */
  files?: Record<string, string>;
  /** The setting that keeps this manager from running scripts here, if there is one. */
  setting: string | undefined;
}

/**
 * Installs a small project that has this one's guard, pinned manager and .npmrc. An install of the
 * project itself would take minutes, and run its scripts.
 */
export async function proveGuard(copy: Copy, trials: Trials): Promise<Proof> {
  const { root } = copy;
  const { manager, flags = [], files, setting } = trials;
  // Below the project, version managers choose the same tools.
  const cwd = join(root, '.peer-policy-proof');
  const { packageManager, volta, scripts } = manifestOf(root);
  const guarding = [...stringMap(scripts)].filter(([, script]) => script.includes(GUARD));
  const manifests = {
    'package.json': {
      private: true,
      packageManager,
      volta,
      scripts: Object.fromEntries(guarding.map(([name]) => [name, SCRIPT])),
      dependencies: { first: 'file:./first' },
    },
    'first/package.json': { name: 'first', version: '1.0.0' },
    'second/package.json': { name: 'second', version: '1.0.0' },
  };
  for (const [file, fields] of Object.entries(manifests))
    writeAtomically(join(cwd, file), JSON.stringify(fields));
  for (const [file, text] of Object.entries(files ?? {})) writeAtomically(join(cwd, file), text);
  cpSync(join(root, COPIES_FOLDER), join(cwd, COPIES_FOLDER), {
    recursive: true,
    dereference: true,
  });
  // As a link, where it is one.
  if (existsSync(join(root, '.npmrc'))) cpSync(join(root, '.npmrc'), join(cwd, '.npmrc'));

  const trial =
    (...args: string[]) =>
    (env: Record<string, string>) =>
      copy.run([manager, ...args, ...flags], { env, cwd });
  const what = `a trial ${manager} install`;
  await provePasses(what, trial('install'));
  if (!(await canStop(what, trial('install')))) return notGuarded(manager, setting);
  if (await canStop(what, trial('add', './second'))) return {};
  return {
    gap: `This release of ${manager} runs no script after it adds or removes a package, so such a change is checked by the next install.`,
  };
}
