/** How far the fetching has come. The source counts both. */
export interface Progress {
  /** How often the planner has been started. */
  round: number;
  /** How often a package was asked for before it had been fetched. */
  misses: number;
}

/**
 * Results by key. Most of a run's work is the same as in the run before, so a result is kept for
 * good if it had every listing that it asked for. One that lacked a listing is kept only until the
 * next run.
 */
export class Memo<K, V> {
  private readonly final = new Map<K, V>();
  private readonly provisional = new Map<K, V>();
  private round = 0;
  /** The keys that are being worked out, each with its depth. */
  private readonly open = new Map<K, number>();
  /** Results that lack a part, because they lead back to the open key at this depth. */
  private readonly partial = new Map<K, { result: V; depth: number }>();
  /** The least depth that the work in hand has led back to. */
  private reached = Infinity;

  constructor(private readonly progress: Progress) {}

  /**
   * If `work` comes back to its own key, as in a cycle of dependencies, it gets `inCycle` there.
   * Only the result at which the cycle was entered is then whole, so only that one is kept.
   */
  get(key: K, work: () => V, inCycle?: V): V {
    const { final, provisional, progress, open, partial } = this;
    const known = final.get(key);
    if (known !== undefined || final.has(key)) return known as V;
    if (this.round !== progress.round) provisional.clear();
    this.round = progress.round;
    if (provisional.has(key)) {
      // Whatever is being worked out from this result is provisional too.
      progress.misses++;
      return provisional.get(key) as V;
    }
    const circling = partial.get(key) ?? { result: inCycle as V, depth: open.get(key) };
    if (circling.depth !== undefined) {
      this.reached = Math.min(this.reached, circling.depth);
      return circling.result;
    }

    const [misses, depth, outer] = [progress.misses, open.size, this.reached];
    open.set(key, depth);
    this.reached = Infinity;
    const result = work();
    open.delete(key);
    if (this.reached < depth) {
      for (const one of partial.values()) one.depth = Math.min(one.depth, this.reached);
      partial.set(key, { result, depth: this.reached });
      this.reached = Math.min(outer, this.reached);
      return result;
    }
    for (const [other, one] of partial) if (one.depth >= depth) partial.delete(other);
    this.reached = outer;
    (progress.misses === misses ? final : provisional).set(key, result);
    return result;
  }
}
