// A throwaway project, driven the way a user drives it. Its path has a space in it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import spawn from 'cross-spawn';
import { initOnce } from './init-once.mjs';
import { COMMANDS, repository } from './managers.mjs';
import { commandOfRelease } from './releases.mjs';

export const built = (file) => join(repository, 'dist', file);

/** For the tests only: the benchmark and the demo run the managers as they are. */
const QUICK_START = process.env.VITEST && {
  NODE_OPTIONS: `--require ${JSON.stringify(join(repository, 'test/support/quick-start.cjs'))}`,
  TEST_RUN_FOLDER: process.env.TEST_RUN_FOLDER,
};

/** Yarn 4 would start a thread, and compile its zip library again, to unpack two small files. */
const NO_THREADS = { YARN_TASK_POOL_MODE: 'async' };

/** Every file below a folder, as bytes by relative path. */
export function filesIn(folder, skip = /(^|[\\/])(node_modules|\.git|\.yarn[\\/]cache)([\\/]|$)/) {
  const paths = fs
    .readdirSync(folder, { recursive: true })
    .filter((path) => !skip.test(path) && fs.statSync(join(folder, path)).isFile());
  return Object.fromEntries(
    paths.sort().map((path) => [path.replaceAll('\\', '/'), fs.readFileSync(join(folder, path))]),
  );
}

export class Project {
  /**
   * `manager` is a pinned one, such as "pnpm10", or a release that has been fetched, such as
   * "pnpm@10.4.1". `settings` is added to .yarnrc.yml or pnpm-workspace.yaml, and `npmrc` to .npmrc.
   * `release` is the one that runs, if that is not the manager's usual one.
   */
  constructor(
    manager,
    registry,
    { files = {}, settings = '', npmrc = '', autoInstallPeers = false, release = manager } = {},
  ) {
    this.manager = manager;
    this.command = COMMANDS[release] ?? commandOfRelease(release);
    /** This pnpm reads no settings from pnpm-workspace.yaml. */
    this.isOldPnpm = /^pnpm(@?[89]|@10\.[0-4]\.)/.test(manager);
    this.registry = registry;
    this.family = manager.match(/^[a-z]+/)[0];
    this.lockfile = {
      yarn: 'yarn.lock',
      pnpm: 'pnpm-lock.yaml',
      npm: 'package-lock.json',
      bun: 'bun.lock',
    }[this.family];
    this.home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'peer-policy-test-')));
    this.dir = join(this.home, 'my project');
    fs.mkdirSync(this.dir);
    for (const [name, content] of Object.entries(files)) this.write(name, content);

    if (this.family === 'yarn') {
      if (!this.has('yarn.lock')) this.write('yarn.lock', '');
      this.append(
        '.yarnrc.yml',
        `npmRegistryServer: "${registry.url}"\nunsafeHttpWhitelist: ["127.0.0.1"]\nenableTelemetry: false\n${settings}`,
      );
    } else {
      this.append(
        '.npmrc',
        `registry=${registry.url}/\n${this.isOldPnpm ? `auto-install-peers=${autoInstallPeers}\n` : ''}${npmrc}`,
      );
    }
    if (this.family === 'pnpm' && !this.has('pnpm-workspace.yaml')) {
      const packages = JSON.stringify(this.json('package.json').workspaces ?? ['.']);
      this.write(
        'pnpm-workspace.yaml',
        `packages: ${packages}\nautoInstallPeers: ${autoInstallPeers}\n${settings}`,
      );
    }
    if (release !== 'npm') {
      const command = this.command.map((word) => `"${word}"`).join(' ');
      fs.mkdirSync(join(this.home, 'bin'));
      fs.writeFileSync(join(this.home, 'bin', this.family), `#!/bin/sh\nexec ${command} "$@"\n`, {
        mode: 0o755,
      });
      fs.writeFileSync(join(this.home, 'bin', `${this.family}.cmd`), `@${command} %*\r\n`);
    }
  }

  path = (name) => join(this.dir, name);
  has = (name) => fs.existsSync(this.path(name));
  read = (name) => fs.readFileSync(this.path(name), 'utf8');
  json = (name) => JSON.parse(this.read(name));
  append = (name, text) => fs.appendFileSync(this.path(name), text);
  remove = (...names) =>
    names.forEach((name) => fs.rmSync(this.path(name), { recursive: true, force: true }));
  snapshot = () =>
    Object.fromEntries(
      Object.entries(filesIn(this.dir)).map(([name, bytes]) => [name, bytes.toString('latin1')]),
    );
  dispose = () => fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 3 });

  write(name, content) {
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }

  edit(name, change) {
    const content = this.json(name);
    change(content);
    this.write(name, content);
  }

  /** Nothing of the machine's own configuration gets in, but its PATH. */
  environment = (env) => ({
    PATH: join(this.home, 'bin') + delimiter + process.env.PATH,
    HOME: this.home,
    USERPROFILE: this.home,
    NO_COLOR: '1',
    npm_config_update_notifier: 'false',
    npm_config_audit: 'false',
    npm_config_fund: 'false',
    pnpm_config_update_notifier: 'false',
    ...QUICK_START,
    ...(QUICK_START && /^yarn@?4/.test(this.manager) && NO_THREADS),
    ...env,
  });

  /** Runs a command, and verifies its result. */
  async exec([command, ...args], { env, cwd = '.', onStart, ...expected } = {}) {
    const child = spawn(command, args, {
      cwd: this.path(cwd),
      stdio: ['ignore', 'pipe', 'pipe'],
      timeout: 180_000,
      env: this.environment(env),
    });
    const result = { stdout: '', output: '' };
    child.stdout
      .setEncoding('utf8')
      .on('data', (text) => ((result.stdout += text), (result.output += text)));
    child.stderr.setEncoding('utf8').on('data', (text) => (result.output += text));
    onStart?.(child);
    result.status = await new Promise((done, failed) =>
      child.on('close', done).on('error', failed),
    );
    return this.verify(args, result, expected);
  }

  /** `exit` is the status that a command must have ended with, and `says` what it must have printed. */
  verify(args, result, { exit = 0, says = [] }) {
    const context = `\`${args.join(' ')}\` on ${this.manager} printed:\n${result.output}`;
    if (exit !== 'any')
      assert.ok(result.status === exit, `exit ${result.status}, expected ${exit}; ${context}`);
    for (const text of says)
      assert.ok(
        text instanceof RegExp ? text.test(result.output) : result.output.includes(text),
        `expected ${text}; ${context}`,
      );
    return result;
  }

  pm = (line, options) => this.exec([...this.command, ...line.split(' ')], options);
  cli = (line, options) =>
    this.exec([process.execPath, built('cli.cjs'), ...line.split(' ')], options);
  /** A line as a user would paste it into a shell. */
  sh = (line, options) => this.exec(['sh', '-c', line], options);
  /** `yarn peers …` in a Yarn project, and `peer-policy …` in any other. */
  peers = (line, options) =>
    this.family === 'yarn' ? this.pm(`peers ${line}`, options) : this.cli(line, options);
  install = (options) => this.pm('install', options);
  add = (spec, options) => this.pm(`add ${spec}${this.family === 'pnpm' ? ' -w' : ''}`, options);

  /** What CI does: a fresh clone, and a lockfile that may not change. */
  frozenInstall(options) {
    this.remove('node_modules', '.pnp.cjs', '.yarn/install-state.gz');
    const line = { yarn: 'install --immutable', npm: 'ci' }[this.family];
    return this.pm(line ?? 'install --frozen-lockfile', options);
  }

  /** The way without `init`. For Yarn this writes what `yarn plugin import` would, but sooner. */
  async hookUp() {
    if (this.family === 'pnpm') fs.copyFileSync(built('pnpm-hook.cjs'), this.path('.pnpmfile.cjs'));
    if (this.family !== 'yarn') return;
    const path = '.yarn/plugins/peer-policy.cjs';
    this.write(path, fs.readFileSync(built('yarn-plugin.cjs')));
    this.append('.yarnrc.yml', `\nplugins:\n  - path: ${path}\n`);
  }

  /** Work of the manager's that a recorded scenario records. */
  step(work) {
    return work();
  }

  /** Installed, without peer-policy. */
  locked = () => this.step(async () => void (await this.install()));

  /** Installed, and then set up by `init`. */
  async adopted() {
    await this.install();
    await initOnce(this);
  }

  /** Hooked up and installed, whatever the verdict. */
  async installed() {
    await this.hookUp();
    await this.pm(this.family === 'npm' ? 'install --legacy-peer-deps' : 'install', {
      env: { PEER_POLICY: 'warn' },
    });
  }

  async report(flags = '', options = {}) {
    const { stdout, status, output } = await this.peers(`check --json ${flags}`.trim(), {
      ...options,
      exit: 'any',
    });
    assert.ok(status < 2, `check could not check on ${this.manager}:\n${output}`);
    const report = JSON.parse(stdout);
    assert.equal(status, report.ok ? 0 : 1);
    return report;
  }

  /** Each finding as "rule workspace package>peer found". */
  findings = async (flags, options) => (await this.report(flags, options)).findings.map(brief);
}

export const brief = ({ rule, workspace, package: name, peer, found }) =>
  `${rule} ${workspace} ${name}>${peer} ${found ?? '-'}`;
