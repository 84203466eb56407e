// What `upgrade` and `fix` promise, held against a real manager in a generated world. A broken promise
// throws. Otherwise the result is the kinds of case that the world went through.
import assert from 'node:assert/strict';
import semver from 'semver';
import { parse } from 'yaml';
import { majorOf } from '../planner/oracle.mjs';
import { worldOf } from '../planner/worlds.mjs';
import { built } from '../project.mjs';
import { LOCKFILE_ONLY, SECTIONS, inWorld, projectFor } from './project.mjs';

const SETTINGS = { pnpm: 'pnpm-workspace.yaml', yarn: '.yarnrc.yml' };

/** Each command that we print may lead to one more, where only installing shows a problem. */
const MOST_COMMANDS = 6;

const leavesOf = (value, keys) =>
  typeof value === 'object'
    ? Object.entries(value ?? {}).flatMap(([key, one]) => leavesOf(one, [...keys, key]))
    : [[keys.join(' '), value]];

class Trial {
  kinds = new Set();

  constructor(project, world, seed) {
    Object.assign(this, { project, world, seed });
    const manifests = Object.keys(world.manifests).map((path) =>
      `${path}/package.json`.replace('./', ''),
    );
    this.files = [...manifests, SETTINGS[project.family]].filter(Boolean);
  }

  /** Every value in the manifests and the settings, by its file and keys. */
  lines = () =>
    new Map(this.files.flatMap((file) => leavesOf(parse(this.project.read(file)), [file])));

  /** Runs a command as it was printed. */
  paste(line, options) {
    const words = line.replace(/^.*?(?=\b(upgrade|accept|fix)\b)/, '');
    const { family, command } = this.project;
    const start = family === 'yarn' ? [...command, 'peers'] : [process.execPath, built('cli.cjs')];
    return this.project.sh(`exec ${start.map((word) => `"${word}"`).join(' ')} ${words}`, options);
  }

  async plan(line) {
    const { stdout, status, output } = await this.paste(`${line.replace(' --json', '')} --json`, {
      exit: 'any',
    });
    assert.ok(status < 2, `${line}\n${output}`);
    return { ...JSON.parse(stdout), status, output: `${line}\n${output}` };
  }

  /** What is written is what is listed, and has no major that the preview lacked. */
  holdWritten(preview, result, before) {
    const lasting = result.applied ? result.edits.filter(({ temporary }) => !temporary) : [];
    const expected = new Map(before);
    for (const { file, keys, to } of lasting) expected.set([file, ...keys].join(' '), to);
    assert.deepEqual(this.lines(), expected, result.output);
    const placeOf = ({ file, keys, to }) =>
      [file, ...keys, majorOf(/\d.*/.exec(to)?.[0] ?? '0')].join();
    const previewed = preview.edits.map(placeOf);
    const further = lasting.filter(
      (edit) => edit.major && edit.from && !previewed.includes(placeOf(edit)),
    );
    assert.deepEqual(further, [], result.output);
    if (result.applied)
      this.kinds.add(
        result.edits.length > preview.edits.length ? 'more than previewed' : 'as previewed',
      );
  }

  async holdInstalls({ output }) {
    const { project } = this;
    const frozen = await project.frozenInstall({ exit: 'any' });
    assert.equal(frozen.status, 0, `${output}\n${frozen.output}`);
    const report = await project.report();
    assert.ok(report.ok, `${output}\n${JSON.stringify(report.findings)}`);
    return report;
  }

  async holdTarget({ output }) {
    const { project, world } = this;
    const paths = world.workspaces.length > 0 ? world.workspaces : Object.keys(world.manifests);
    const declaring = paths.filter((path) => SECTIONS.some((one) => world.manifests[path][one]?.a));
    const loader = project.family === 'yarn' ? ['-r', './.pnp.cjs'] : [];
    const script = `${JSON.stringify(declaring)}.map((path) => module.constructor.createRequire(process.cwd() + '/' + path + '/package.json')('a')).join()`;
    const { stdout } = await project.exec([process.execPath, ...loader, '-p', script]);
    assert.equal(stdout.trim(), declaring.map(() => `a@${world.target}`).join(), output);
  }

  /** The manager, given a later release beside the same peer, makes a project that fails as well. */
  async holdNoRelease(blocker) {
    const { project, world, seed } = this;
    const { package: name, version, peer, found, reason } = blocker;
    // Each of a blocker's ranges has the same reason, which is about the first of them.
    const isClaimed = new RegExp(`no (stable )?release from \\S+ on takes ${peer} `).test(reason);
    if (!isClaimed || !found || peer === name) return;
    const later = Object.keys(world.registry[name]).filter(
      (one) => semver.gt(one, version) && !(semver.prerelease(one) && reason.includes('stable')),
    );
    if (later.length === 0) return;
    const dependencies = { [name]: later[seed % later.length], [peer]: found };
    // npm may nest a second copy of the peer, which does not count as taking the first.
    const alone = {
      ...world,
      policy: { singletons: [peer] },
      catalog: {},
      manifests: { '.': { name: 'alone', dependencies } },
    };
    const other = projectFor(project.manager, project.registry, alone);
    try {
      await other.pm(LOCKFILE_ONLY[other.family]);
      const { stdout } = await other.cli('check --json', { exit: 'any' });
      const refusals = JSON.parse(stdout).findings.filter((one) => one.peer === peer);
      assert.ok(refusals.length > 0, `${reason} But ${JSON.stringify(dependencies)} installs.`);
      this.kinds.add('no release');
    } finally {
      other.dispose();
    }
  }

  /** Takes one of the printed ways past the blockers, and returns the command to go on with. */
  async getPast(line, { blockers, output }) {
    await this.holdNoRelease(blockers[this.seed % blockers.length]);
    const offered = blockers.find(({ offer }) => offer);
    if (offered && this.seed % 3 > 0) {
      const next = await this.plan(offered.offer);
      const names = new Set(blockers.map((one) => one.package));
      names.delete(offered.package);
      const fresh = next.blockers.filter((one) => !names.has(one.package));
      assert.deepEqual(fresh, [], `${output}\n${next.output}`);
      this.kinds.add('offer');
      return { line: offered.offer, preview: next };
    }
    for (const command of new Set(blockers.flatMap(({ accept }) => accept)))
      await this.paste(command);
    const preview = await this.plan(line);
    assert.equal(preview.status, 0, `${output}\n${preview.output}`);
    this.kinds.add('accept');
    return { line, preview, named: blockers };
  }

  /** Goes on as a user would, with the commands that are printed, until the upgrade is made. */
  async upgrade() {
    const { target, workspaces } = this.world;
    let line = ['upgrade', `a@${target}`, ...workspaces.map((path) => `--workspace ${path}`)].join(
      ' ',
    );
    let preview = await this.plan(line);
    let named;
    for (let turn = 0; turn < MOST_COMMANDS; turn++) {
      if (preview.status === 1) {
        ({ line, preview, named } = await this.getPast(line, preview));
        continue;
      }
      const before = this.lines();
      const result = await this.plan(`${line} --write`);
      this.holdWritten(preview, result, before);
      if (result.status === 0) {
        const { accepted } = await this.holdInstalls(result);
        await this.holdTarget(result);
        const isNamed = (one) => named.some(({ peer }) => peer === one.peer);
        const excepted =
          named && !this.kinds.has('surprise')
            ? accepted.filter(({ reason }) => reason === '…')
            : [];
        assert.deepEqual(
          excepted.filter((one) => !isNamed(one)),
          [],
          result.output,
        );
        return;
      }
      if (result.applied) return this.kinds.add('still fails');
      line = await this.afterSurprise(line, result);
      preview = await this.plan(line);
    }
    assert.fail(`the printed commands lead nowhere\n${preview.output}`);
  }

  async afterSurprise(line, { undone, output }) {
    this.kinds.add('surprise');
    const [, wider] = /To plan with it: +(.*)/.exec(undone) ?? [];
    if (wider && wider.includes(line.replace(/^.*upgrade (\S+).*/, '$1'))) return wider;
    const accepting = Array.from(undone.matchAll(/To accept it: +(.*)/g), ([, one]) => one);
    assert.ok(accepting.length > 0, `no way on is printed\n${output}`);
    for (const command of accepting) await this.paste(command);
    return line;
  }

  /** Someone has raised the target by hand, and nothing else. */
  async fix() {
    const { project, world } = this;
    const catalog = this.files.find((file) => /\n {2}a: "/.test(project.read(file)));
    if (catalog)
      project.write(
        catalog,
        project.read(catalog).replace(/(\n {2}a: ")[^"]*/, `$1${world.target}`),
      );
    for (const file of this.files.filter((one) => one.endsWith('.json'))) {
      project.edit(file, (manifest) => {
        for (const lines of [...SECTIONS, 'catalog'].map((section) => manifest[section]))
          if (lines?.a && lines.a !== 'catalog:') lines.a = world.target;
      });
    }
    // A peer's range may have no release at all, and a manager that installs peers then gives up.
    const lock = project.read(project.lockfile);
    if (
      (
        await project.pm(LOCKFILE_ONLY[project.family], {
          exit: 'any',
          env: { PEER_POLICY: 'off' },
        })
      ).status > 0
    )
      return;
    if (this.seed % 8 === 0) project.write(project.lockfile, lock);
    const before = this.lines();
    const preview = await this.plan('fix');
    const result = await this.plan('fix --write');
    this.holdWritten(preview, result, before);
    if (result.status === 0) await this.holdInstalls(result);
    this.kinds.add(result.status === 0 ? 'fixed' : result.undone ? 'fix undone' : 'not fixed');
    const offered = preview.blockers.find(({ offer }) => offer);
    if (offered && !result.applied)
      assert.ok(
        (await this.plan(offered.offer)).blockers.every((one) => one.package !== offered.package),
        preview.output,
      );
  }
}

/** Every fourth world is for `fix`. One whose target has no usable release is no case. */
export async function tryWorld(manager, seed) {
  const world = worldOf(seed);
  if (!world.target) return [];
  return inWorld(manager, world, async (project) => {
    const trial = new Trial(project, world, seed);
    await (seed % 4 === 0 ? trial.fix() : trial.upgrade());
    return [...trial.kinds];
  });
}
