// A range might select another release than the planned one. So the manager locks the exact version
// first, and the range is written afterwards.
import type { Transaction } from '../io/changes/transaction';
import { type Edit, goesBack } from '../planner/plans/plan';
import type { Changes, Pin } from './project';
import { Temporaries } from './temporaries';

const pinsIn = (edits: Edit[]): (Edit & Pin)[] =>
  edits.flatMap((edit) =>
    edit.move?.exact ? { ...edit, name: edit.package, exact: edit.move.exact, range: edit.to } : [],
  );

async function unpin(transaction: Transaction, changes: Changes, edits: Edit[]): Promise<void> {
  const pins = pinsIn(edits);
  if (pins.length === 0) return;
  transaction.set(pins.map((pin) => ({ ...pin, from: pin.exact })));
  changes.keepVersions?.(transaction, pins);
  await changes.install(transaction, 'lockfile');
}

/** Makes the edits with exact versions, and has the manager resolve them. */
export async function lockExactly(
  transaction: Transaction,
  changes: Changes,
  edits: Edit[],
  temporaries = new Temporaries(transaction),
): Promise<void> {
  const lasting = edits.filter(({ temporary }) => !temporary);
  transaction.set(lasting.map((edit) => ({ ...edit, to: edit.move?.exact ?? edit.to })));
  temporaries.write(edits.filter(({ temporary }) => temporary));
  await changes.install(transaction, 'lockfile', edits.some(goesBack));
}

/** Makes the edits, and leaves the planned releases in the lockfile. */
export async function lockEdits(
  transaction: Transaction,
  changes: Changes,
  edits: Edit[],
  temporaries: Temporaries,
): Promise<void> {
  await lockExactly(transaction, changes, edits, temporaries);
  await unpin(transaction, changes, edits);
}

/** For a command of the manager's that would take the targets to their newest releases. */
export async function holdingTargets(
  transaction: Transaction,
  changes: Changes,
  edited: Edit[],
  command: () => Promise<void>,
): Promise<void> {
  const targets = edited.filter(({ move }) => move?.isAsked);
  transaction.set(pinsIn(targets).map((pin) => ({ ...pin, from: pin.range, to: pin.exact })));
  await command();
  await unpin(transaction, changes, targets);
}
