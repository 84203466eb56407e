// The two sides of a recorded scenario: the project in which the real manager works, and the one that
// gets the lockfiles that it wrote. A recording holds nothing that peer-policy wrote or printed.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { setValue } from '../../../shared/text/edit';
import { changesBetween, localised, portable, portableFiles } from '../portable.mjs';
import { Project } from '../project.mjs';
import { runInProcess } from './in-process.mjs';

class SteppedProject extends Project {
  #seen = {};
  #packages;

  constructor(manager, registry, options) {
    super(manager, registry, options);
    this.#packages = options.packages;
  }

  /** A digest of what the scenario has set up since the last step. It tells a stale recording. */
  given() {
    const changes = changesBetween(this.#seen, portableFiles(this));
    const text = JSON.stringify([this.#packages, changes]);
    return createHash('sha256').update(text).digest('base64url').slice(0, 12);
  }

  endStep() {
    this.#seen = portableFiles(this);
  }
}

/** The checksum is that of our hook, so it changes with every build. */
const withoutChecksum = (lockfile) => lockfile.replace(/^pnpmfileChecksum: .*\n\n?/m, '');

export class RecordingProject extends SteppedProject {
  steps = [];
  #isInStep = false;

  /**
   * Has the manager do `work`, and records the lockfile that it leaves. `work` may resolve to a fact
   * about what is installed, such as the copy that Node loads, which is recorded too.
   */
  async step(work) {
    if (this.#isInStep) return work();
    const given = this.given();
    this.#isInStep = true;
    const fact = await work();
    this.#isInStep = false;
    const lockfile = portable(this, withoutChecksum(this.read(this.lockfile)));
    this.steps.push({ given, lockfile, ...(fact !== undefined && { fact }) });
    this.endStep();
    return fact;
  }

  installed = () => this.step(() => super.installed());
  adopted = () => this.step(() => super.adopted());
}

/** The words of a command that we have printed, after the name by which it starts us. */
const argumentsIn = (line) =>
  Array.from(
    line.replace(/^(yarn peers|peer-policy) /, '').matchAll(/(["'])(.*?)\1|\S+/g),
    ([word, , quoted]) => quoted ?? word,
  );

export class ReplayedProject extends SteppedProject {
  isReplayed = true;
  #steps;
  #remedy;

  constructor(manager, registry, { steps, remedy, ...options }) {
    super(manager, registry, options);
    [this.#steps, this.#remedy] = [[...steps], remedy];
  }

  async step() {
    const { given, lockfile, fact } = this.#steps.shift() ?? {};
    assert.ok(given === this.given(), `This project has no recording yet. ${this.#remedy}`);
    this.write(this.lockfile, localised(this, lockfile));
    this.endStep();
    return fact;
  }

  installed = () => this.step();

  /** Of all that `init` writes, a verdict depends only on the baseline. */
  async adopted() {
    await this.step();
    await this.peers('baseline');
    this.endStep();
  }

  exec(command) {
    assert.fail(`\`${command.join(' ')}\` needs a real install. Leave it out if isReplayed.`);
  }

  async #run(args, options = {}) {
    if (args.includes('--write')) return this.#editAsPlanned(args, options);
    return this.verify(args, await runInProcess(this, args, options), options);
  }

  /**
   * In place of `--write`, which would install. The lines are edited as the preview lists them, and
   * the lockfile stays behind. The result is the preview's.
   */
  async #editAsPlanned(args, { exit = 0, ...options }) {
    const words = args.filter((word) => word !== '--write');
    const preview = await this.#run(words, { ...options, exit: 'any' });
    const { stdout, output } = await runInProcess(this, [...words, '--json'], options);
    assert.ok(preview.status < 2, preview.output);
    const { ok, edits } = JSON.parse(stdout);
    assert.equal(ok, exit === 0, output);
    const lasting = ok ? edits.filter(({ temporary }) => !temporary) : [];
    for (const { file, keys, to } of lasting)
      this.write(file, setValue(file, this.read(file), keys, to));
    return preview;
  }

  peers = (line, options) => this.#run(line.split(' '), options);
  cli = this.peers;
  sh = (line, options) => this.#run(argumentsIn(line), options);
}
