// A planner runs again each time that the registry has answered. What it worked out from answers
// alone still holds then, and is most of the work.
import type { Source } from './releases';

/** A source that counts the questions that it had no answer to. */
export class Questions {
  open = 0;
  /** How often the planner has started. */
  run = 0;
  readonly source: Source;

  constructor(source: Source) {
    this.source = (name) => source(name) ?? void this.open++;
    this.source.lookAhead = source.lookAhead;
  }
}

/** Results by key. One that rests on an open question lasts for one run only. */
export class Memo<K, V> {
  private readonly sure = new Map<K, V>();
  private readonly unsure = new Map<K, V>();
  private run = 0;

  constructor(private readonly questions: Questions) {}

  /** `meanwhile` is the answer to work that comes back to its own key. */
  get(key: K, work: () => V, meanwhile?: V): V {
    const sure = this.sure.get(key);
    if (sure) return sure;
    if (this.run !== this.questions.run) this.unsure.clear();
    this.run = this.questions.run;
    const unsure = this.unsure.get(key);
    if (unsure) {
      this.questions.open++;
      return unsure;
    }
    const { open } = this.questions;
    if (meanwhile) this.sure.set(key, meanwhile);
    const result = work();
    this.sure.delete(key);
    (this.questions.open === open ? this.sure : this.unsure).set(key, result);
    return result;
  }
}
