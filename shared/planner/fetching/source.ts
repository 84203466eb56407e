// The planner is synchronous, and the registry is not. So the planner runs in rounds. When it asks
// for a package that has not been fetched, it gets no listing and goes on without one. All such
// packages are then fetched at once, and the planner starts again. Its last run is the one that
// lacked nothing.
import { Memo, type Progress } from './memo';
import type { Listing } from './releases';

export interface Supplier {
  /** The listing of a package for which nobody has to be asked. */
  atHand(name: string): Listing | undefined;
  /** Undefined if the registry gave no answer. It is called once for each name. */
  fetch(name: string, signal?: AbortSignal): Promise<Listing | undefined>;
}

export class Source {
  private readonly listings = new Map<string, Listing | undefined>();
  private readonly wanted = new Set<string>();
  private readonly ahead: (() => unknown)[] = [];
  private readonly progress: Progress = { round: 0, misses: 0 };

  constructor(private readonly supplier: Supplier) {}

  /** Undefined if the package is yet to be fetched, or if the registry gave no answer. */
  listingOf(name: string): Listing | undefined {
    const known = this.listings.get(name);
    if (known || this.listings.has(name)) return known;
    const listing = this.supplier.atHand(name);
    if (listing) {
      this.listings.set(name, listing);
    } else {
      this.wanted.add(name);
      this.progress.misses++;
    }
    return listing;
  }

  /** Whether this run may be the last. If not, what only adds to a finished plan can be left out. */
  lacksNothing = (): boolean => this.wanted.size === 0;

  /** Whether the package has been asked for in this run, which therefore is not the last. */
  isAwaited = (name: string): boolean => this.wanted.has(name);

  /**
   * Has `work` repeated as soon as the package has been fetched, only so that it asks for more. A
   * chain of dependencies that is five deep then costs five small steps, and not five whole runs.
   */
  fetchAhead(name: string, work: () => unknown): void {
    if (this.isAwaited(name)) this.ahead.push(work);
  }

  /** A store for results that were worked out from listings, which lasts from run to run. */
  memo = <K, V>(): Memo<K, V> => new Memo(this.progress);

  /** Runs the planner until it asks for nothing new. */
  async run<T>(planner: () => T, signal?: AbortSignal): Promise<T> {
    for (;;) {
      this.progress.round++;
      const plan = planner();
      if (this.wanted.size === 0) return plan;
      while (this.wanted.size > 0) {
        await this.fetchWanted(signal);
        for (const work of this.ahead.splice(0)) work();
      }
    }
  }

  private async fetchWanted(signal?: AbortSignal): Promise<void> {
    const fetch = async (name: string) =>
      this.listings.set(name, await this.supplier.fetch(name, signal));
    await Promise.all(Array.from(this.wanted, fetch));
    this.wanted.clear();
    signal?.throwIfAborted();
  }
}
