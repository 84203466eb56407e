// Random overrides, judged by us and by `npm ls`.
import fc from 'fast-check';
import { expect } from 'vitest';
import { app, peers, scenario } from '../support/scenario.mjs';

const packages = {
  'lenient@1.0.0': peers({ host: '^1.0.0' }, { acceptDependencies: { host: '^2.0.0' } }),
};
const values = fc.constantFrom('$host', '^2.0.0', '*', '^1.0.0', '');
const forHost = fc
  .record({ key: fc.constantFrom('host', 'host@^1', 'host@^3'), value: values })
  .map(({ key, value }) => ({ [key]: value }));
const under = (keys, inner) =>
  fc
    .record({ key: fc.constantFrom(...keys), inner })
    .map(({ key, inner: rules }) => ({ [key]: rules }));
const forPlug = under(['plug', 'plug@1.0.0', 'plug@^2'], forHost);
const rules = fc.oneof(
  forPlug,
  under(['kit', 'kit@1.0.0', 'other'], fc.oneof(forHost, forPlug)),
  under(['second'], forHost),
);
const overrides = fc
  .array(rules, { minLength: 1, maxLength: 2 })
  .map((all) => Object.assign({}, ...all));

const dependencies = { host: '2.0.0', kit: '1.0.0', lenient: '1.0.0', second: '1.0.0' };

const agreesWithNpm = (kind, count) =>
  kind(
    `a peer is unmet just where npm says that it is, under ${count} overrides`,
    ['npm'],
    { packages, files: { 'package.json': app(dependencies) } },
    async (project) => {
      await project.installed();
      const outcomes = new Set();
      for (const one of fc.sample(overrides, { seed: 1, numRuns: count })) {
        project.write('package.json', app(dependencies, { overrides: one }));
        const { stdout } = await project.pm('ls --all --package-lock-only --json', { exit: 'any' });
        expect(stdout).not.toContain('EOVERRIDE');
        const theirs = [
          ...new Set(
            Array.from(stdout.matchAll(/from node_modules\/([a-z]+)/g), ([, name]) => name),
          ),
        ].sort();
        expect(
          (await project.report()).findings.map((finding) => finding.package),
          JSON.stringify(one),
        ).toEqual(theirs);
        outcomes.add(theirs.join());
      }
      expect(outcomes.size).toBeGreaterThan(2);
    },
  );

agreesWithNpm(scenario, 10);
agreesWithNpm(scenario.slow, Number(process.env.RUNS ?? 25));
