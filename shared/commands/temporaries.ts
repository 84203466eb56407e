// Overrides that only move a deep package in the lockfile. Left in place, they would hold it to that
// major when its parent moves on.
import type { Copy } from '../io/copy/copy';
import type { Edit } from '../planner/plans/plan';
import { groupBy } from '../text/collections';
import { textOf } from '../text/encoding';
import { type Step, stepsBetween, takeAllBack } from '../text/undo';

export class Temporaries {
  private readonly written: { edit: Edit; steps: Step[] }[] = [];
  private out: Edit[] = [];

  constructor(private readonly copy: Copy) {}

  write(edits: Edit[]): void {
    for (const edit of edits) {
      const before = textOf(this.copy.read(edit.file));
      this.copy.set([edit]);
      const steps = stepsBetween(edit.file, before, textOf(this.copy.read(edit.file)));
      this.written.push({ edit, steps });
    }
  }

  /** False if they can no longer be told from later edits. */
  private retract(file: string, steps: Step[]): boolean {
    const left: Step[] = [];
    const rest = takeAllBack(file, textOf(this.copy.read(file)), steps, left);
    if (left.length > 0) return false;
    // The file may have been made for them.
    if (rest === '') this.copy.restore([file]);
    else this.copy.edit(file, () => rest);
    return true;
  }

  /** Whether any file has changed by it. */
  takeOut(): boolean {
    this.out = groupBy(this.written, ({ edit }) => edit.file).flatMap((same) => {
      const steps = same.flatMap((one) => one.steps);
      return this.retract(same[0].edit.file, steps) ? same.map(({ edit }) => edit) : [];
    });
    return this.out.length > 0;
  }

  putBack(): void {
    this.write(this.out.splice(0));
  }

  get outcome(): 'none' | 'out' | 'kept' {
    if (this.written.length === 0) return 'none';
    return this.out.length === this.written.length ? 'out' : 'kept';
  }

  isOut = (edit: Edit): boolean => this.out.includes(edit);
}
