// `check` has Yarn resolve only the part of the lockfile that leads to a peer. `explain` has it
// resolve everything.
import fc from 'fast-check';
import { expect } from 'vitest';
import { recorded } from '../support/recorded/index.mjs';
import { app } from '../support/scenario.mjs';

const SIZE = 40;
const PEERS = ['p0', 'p1', 'p2'];
const later = (index) =>
  fc.array(fc.tuple(fc.integer({ min: index, max: SIZE - 1 }), fc.constantFrom('1.0.0', '2.0.0')), {
    maxLength: 3,
  });
const rarely = (arbitrary) =>
  fc.oneof({ weight: 5, arbitrary: fc.constant([]) }, { weight: 1, arbitrary });
const some = fc.array(fc.tuple(fc.constantFrom(...PEERS), fc.constantFrom('1.0.0', '2.0.0')), {
  minLength: 1,
  maxLength: 2,
});
const release = (index) =>
  fc
    .record({
      uses: index < SIZE - 1 ? later(index + 1) : fc.constant([]),
      gives: rarely(some),
      wants: rarely(some),
    })
    .map(({ uses, gives, wants }) => ({
      dependencies: Object.fromEntries([
        ...uses.map(([other, version]) => [`n${other}`, version]),
        ...gives,
      ]),
      peerDependencies: Object.fromEntries(wants),
    }));
const registries = fc.record(
  Object.fromEntries(
    Array.from({ length: SIZE * 2 }, (_, at) => [
      `n${at >> 1}@${(at % 2) + 1}.0.0`,
      release(at >> 1),
    ]),
  ),
);
const leaves = Object.fromEntries(
  PEERS.flatMap((name) => ['1.0.0', '2.0.0'].map((version) => [`${name}@${version}`, {}])),
);

for (const [index, packages] of fc
  .sample(registries, { seed: 1, numRuns: Number(process.env.RUNS ?? 4) })
  .entries()) {
  const dependencies = {
    p0: '1.0.0',
    ...Object.fromEntries(Array.from({ length: 12 }, (_, at) => [`n${at}`, '1.0.0'])),
  };
  const options = {
    packages: { ...packages, ...leaves },
    settings: `packageExtensions:\n  n${20 + index}@*:\n    peerDependencies:\n      p1: ^2\n`,
    files: {
      'package.json': app(dependencies, { resolutions: { n30: '2.0.0' } }),
      'peer-policy.json': { singletons: ['p2'] },
    },
  };
  recorded(
    `the verdict on random registry ${index} is that of the whole lockfile`,
    [index % 2 ? 'yarn4.0' : 'yarn4'],
    options,
    async (project) => {
      await project.installed();
      const { findings } = await project.report();
      expect(findings.length).toBeGreaterThan(0);
      for (const peer of PEERS) {
        const whole = JSON.parse((await project.peers(`explain ${peer} --json`)).stdout);
        expect(findings.filter((finding) => finding.peer === peer)).toEqual(
          whole.findings.filter((finding) => finding.peer === peer),
        );
      }
    },
  );
}
