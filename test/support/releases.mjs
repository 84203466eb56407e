// Any release of a manager, such as "pnpm@10.4.1", fetched from the registry on first use.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import semver from 'semver';
import { NODE_22, repository } from './managers.mjs';

const folder = join(repository, 'sandbox-projects/managers/releases');
const platform = `${process.platform}-${process.arch}`;
const npm = (cwd, ...args) => promisify(execFile)('npm', args, { cwd });

/** The package that holds a release, and how to start it from that package's folder. */
function packageOf(release) {
  const [family, version] = release.split('@');
  const major = semver.major(version);
  if (family === 'yarn')
    return { name: major > 1 ? '@yarnpkg/cli-dist' : 'yarn', file: 'bin/yarn.js', node: true };
  if (family === 'npm') return { name: 'npm', file: 'bin/npm-cli.js', node: major < 12 || NODE_22 };
  if (family === 'bun')
    return { name: `@oven/bun-${platform.replace('arm64', 'aarch64')}`, file: 'bin/bun' };
  if (major >= 12) return { name: `@pnpm/exe.${platform}`, file: 'pnpm' };
  return { name: 'pnpm', file: 'bin/pnpm.cjs', node: major < 11 || NODE_22 };
}

export function commandOfRelease(release) {
  const { file, node } = packageOf(release);
  const runtime = node === true ? process.execPath : node;
  return [...(runtime ? [runtime] : []), join(folder, release, 'node_modules/manager', file)];
}

export async function fetchRelease(release) {
  const home = join(folder, release);
  if (fs.existsSync(home)) return;
  fs.mkdirSync(folder, { recursive: true });
  // It gets its name only when it is whole, because several tests may ask for it at once.
  const draft = fs.mkdtempSync(`${home}-`);
  try {
    fs.writeFileSync(join(draft, 'package.json'), '{}\n');
    const spec = `manager@npm:${packageOf(release).name}@${release.split('@')[1]}`;
    const flags = ['--no-save', '--no-bin-links', '--ignore-scripts', '--no-audit', '--no-fund'];
    await npm(draft, 'install', spec, '--omit=optional', ...flags);
    if (!fs.existsSync(home)) fs.renameSync(draft, home);
  } finally {
    fs.rmSync(draft, { recursive: true, force: true });
  }
}

const OLDEST = { pnpm: '9.0.0', yarn: '3.6.0', npm: '8.0.0', bun: '1.2.0' };

/** The last patch of every supported minor that the registry has. */
export async function everyMinor() {
  const lists = Object.entries(OLDEST).map(async ([family, oldest]) => {
    const { name } = packageOf(`${family}@${oldest}`);
    const { stdout } = await npm(repository, 'view', name, 'versions', '--json');
    const stable = JSON.parse(stdout).filter((one) => semver.satisfies(one, `>=${oldest}`));
    const byMinor = new Map(semver.sort(stable).map((one) => [one.replace(/\d+$/, ''), one]));
    return Array.from(byMinor.values(), (version) => `${family}@${version}`);
  });
  return (await Promise.all(lists)).flat();
}
