// Takes a project through its whole life on every minor release of every manager that the registry
// has. Arguments narrow it down, as in `npm run sweep -- bun pnpm@10.`; an exact release is run
// whether or not it is the last of its minor.
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import semver from 'semver';
import { LIFE, live } from '../test/support/life.mjs';
import { setup } from '../test/support/managers.mjs';
import { Project } from '../test/support/project.mjs';
import { startRegistry } from '../test/support/registry.mjs';
import { everyMinor, fetchRelease } from '../test/support/releases.mjs';

async function attempt(release) {
  const registry = await startRegistry(LIFE.packages);
  const files = { 'package.json': LIFE.files['package.json'] };
  const project = new Project(release, registry, { npmrc: LIFE.npmrc, files });
  try {
    await fetchRelease(release);
    const outcome = ['passes', ...(await live(project))].join('; ');
    console.error(`${release} ${outcome}`);
    return { release, outcome };
  } catch (error) {
    console.error(`${release} FAILS\n${error.message.replace(/^/gm, '    ')}`);
    return { release, outcome: 'FAILS' };
  } finally {
    registry.stop();
    project.dispose();
  }
}

/** One row for each run of a manager's releases that have the same outcome. */
function rowsOf(results) {
  const rows = [];
  for (const { release, outcome } of results) {
    const [family, version] = release.split('@');
    const last = rows.at(-1);
    if (last?.family === family && last.outcome === outcome) last.versions.push(version);
    else rows.push({ family, outcome, versions: [version] });
  }
  return rows.map(({ family, versions, outcome }) => {
    const span = [...new Set([versions[0], versions.at(-1)])].join(' to ');
    return `| ${family} | ${span} | ${versions.length} | ${outcome} |`;
  });
}

setup();
const wanted = process.argv.slice(2);
const exact = wanted.filter((word) => semver.valid(word.split('@')[1]));
const starts = wanted.filter((word) => !exact.includes(word));
const isWanted = (release) => wanted.length === 0 || starts.some((one) => release.startsWith(one));
const releases = [...exact, ...(await everyMinor()).filter(isWanted)];

const limit = pLimit(availableParallelism());
const results = await Promise.all(releases.map((release) => limit(attempt, release)));
console.log('| manager | releases | tried | outcome |\n| --- | --- | --- | --- |');
console.log(rowsOf(results).join('\n'));
process.exitCode =
  results.length === 0 || results.some(({ outcome }) => outcome === 'FAILS') ? 1 : 0;
