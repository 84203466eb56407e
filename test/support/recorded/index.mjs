// Scenarios that `npm test` runs on recorded lockfiles, and CI also on the real managers.
import { test } from 'vitest';
import { inProject, scenario } from '../scenario.mjs';
import { RecordingProject, ReplayedProject } from './projects.mjs';
import { compareOrRecord, howToRecord, recordingOf } from './recordings.mjs';

/** The npm on the PATH may be any release, and each writes other flags into its lockfile. */
const RELEASES = { npm: 'npm@11.19.1' };

/**
 * Like `scenario`, for one that judges or plans. `installed`, `adopted` and `step` are recorded. `run`
 * leaves out whatever else needs the manager if the project `isReplayed`. The option `alsoReal`
 * names a manager whose real run is in `npm test` too, for a step of `--write` that only it has.
 */
export function recorded(name, everyManager, options, run) {
  // The library that reads a Yarn lockfile in this process is Yarn 4's.
  const managers = everyManager.filter((manager) => manager !== 'yarn3');
  const titleOf = (manager) => `${name} [${manager}]`;
  for (const manager of managers) {
    test(`${titleOf(manager)}, on its recording`, ({ task }) => {
      const recording = { steps: recordingOf(task, titleOf(manager)), remedy: howToRecord(task) };
      return inProject(manager, options, run, { Kind: ReplayedProject, ...recording });
    });
  }
  for (const manager of managers) {
    const tags = manager === options.alsoReal ? ['records'] : ['records', 'rest'];
    test.concurrent(titleOf(manager), { tags }, ({ task }) => {
      async function runAndCompare(project) {
        await run(project);
        compareOrRecord(task, project.steps);
      }
      const kind = { Kind: RecordingProject, release: RELEASES[manager] };
      return inProject(manager, options, runAndCompare, kind);
    });
  }
  if (everyManager.includes('yarn3')) scenario(name, ['yarn3'], options, run);
}
