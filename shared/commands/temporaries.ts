// Overrides that only move a deep package in the lockfile. Left in place, they would hold it to that
// major when its parent moves on.
import type { Transaction } from '../io/changes/transaction';
import type { Edit } from '../planner/plans/plan';
import { groupBy } from '../text/collections';
import type { Step } from '../text/undo';

export class Temporaries {
  private readonly written: { edit: Edit; step: Step }[] = [];
  private out: Edit[] = [];

  constructor(private readonly transaction: Transaction) {}

  write(edits: Edit[]): void {
    for (const edit of edits) {
      const [step] = this.transaction.set([edit]);
      if (step) this.written.push({ edit, step });
    }
  }

  /** Whether any file has changed by it. */
  takeOut(): boolean {
    this.out = groupBy(this.written, ({ edit }) => edit.file).flatMap((same) => {
      const steps = same.map(({ step }) => step);
      return this.transaction.retract(same[0].edit.file, steps) ? same.map(({ edit }) => edit) : [];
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
