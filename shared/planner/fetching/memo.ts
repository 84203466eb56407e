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

  constructor(private readonly progress: Progress) {}

  /**
   * If `work` comes back to its own key, as in a cycle of dependencies, it gets `inCycle` there.
   */
  get(key: K, work: () => V, inCycle?: V): V {
    const { final, provisional, progress } = this;
    const known = final.get(key);
    if (known !== undefined || final.has(key)) return known as V;
    if (this.round !== progress.round) provisional.clear();
    this.round = progress.round;
    if (provisional.has(key)) {
      // Whatever is being worked out from this result is provisional too.
      progress.misses++;
      return provisional.get(key) as V;
    }
    const { misses } = progress;
    if (inCycle !== undefined) final.set(key, inCycle);
    const result = work();
    final.delete(key);
    (progress.misses === misses ? final : provisional).set(key, result);
    return result;
  }
}
