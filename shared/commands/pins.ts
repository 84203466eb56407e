// A range might select another release than the planned one. So the manager locks the exact version
// first, and the range is written afterwards.
import { type Edit, goesBack } from '../planner/plans/plan';
import type { Pin, Trial } from './project';
import { Temporaries } from './temporaries';

const pinsIn = (edits: Edit[]): (Edit & Pin)[] =>
  edits.flatMap((edit) =>
    edit.move?.exact ? { ...edit, name: edit.package, exact: edit.move.exact, range: edit.to } : [],
  );

/** The ranges that are to keep the versions of these overrides, once those are out. */
export const replacedBy = (edits: Edit[]): Pin[] =>
  edits.flatMap(({ package: name, to, replaces = [] }) =>
    replaces.map((range) => ({ name, exact: to, range })),
  );

async function unpin(trial: Trial, edits: Edit[]): Promise<void> {
  const pins = pinsIn(edits);
  if (pins.length === 0) return;
  trial.copy.set(pins.map((pin) => ({ ...pin, from: pin.exact })));
  trial.keepVersions?.(pins);
  await trial.resolve();
}

/** Makes the edits with exact versions, and has the manager resolve them. */
export async function lockExactly(
  trial: Trial,
  edits: Edit[],
  temporaries = new Temporaries(trial.copy),
): Promise<void> {
  const lasting = edits.filter(({ temporary }) => !temporary);
  trial.copy.set(lasting.map((edit) => ({ ...edit, to: edit.move?.exact ?? edit.to })));
  temporaries.write(edits.filter(({ temporary }) => temporary));
  await trial.resolve(edits.some(goesBack));
}

/** Makes the edits, and leaves the planned releases in the lockfile. */
export async function lockEdits(
  trial: Trial,
  edits: Edit[],
  temporaries: Temporaries,
): Promise<void> {
  await lockExactly(trial, edits, temporaries);
  await unpin(trial, edits);
}

/** For a command of the manager's that would take the targets to their newest releases. */
export async function holdingTargets(
  trial: Trial,
  edited: Edit[],
  command: () => Promise<void>,
): Promise<void> {
  const targets = edited.filter(({ move }) => move?.isAsked);
  trial.copy.set(pinsIn(targets).map((pin) => ({ ...pin, from: pin.range, to: pin.exact })));
  await command();
  await unpin(trial, targets);
}
