// The planner is synchronous, and the registry is not. So the planner runs in rounds. When it asks
// for a package that has not been fetched, it gets no listing and goes on without one. All such
// packages are then fetched at once, and the planner starts again. Its last run is the one that
// lacked nothing.
import { ensure } from '../../text/collections';
import { Memo, type Progress } from './memo';
import type { Listing } from './releases';

export interface Supplier {
  /** The listing of a package for which nobody has to be asked. */
  atHand(name: string): Listing | undefined;
  /** Undefined if the registry gave no answer. It is called once for each name. */
  fetch(name: string, signal?: AbortSignal): Promise<Listing | undefined>;
  /** Is awaited before each run, so that answers can come in between one run and the next. */
  turn?(): Promise<unknown>;
}

/** The packages that one run has lacked, and the work that is to go on as soon as they have come. */
interface Lacking {
  wanted: Set<string>;
  ahead: (() => unknown)[];
}

export class Source {
  private readonly listings = new Map<string, Listing | undefined>();
  private readonly fetching = new Map<string, Promise<unknown>>();
  private lacking: Lacking = { wanted: new Set(), ahead: [] };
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
      this.lacking.wanted.add(name);
      this.progress.misses++;
    }
    return listing;
  }

  /** Whether this run may be the last. If not, what only adds to a finished plan can be left out. */
  lacksNothing = (): boolean => this.lacking.wanted.size === 0;

  /** Whether the package has been asked for in this run, which therefore is not the last. */
  isAwaited = (name: string): boolean => this.lacking.wanted.has(name);

  /**
   * Has `work` repeated as soon as the package has been fetched, only so that it asks for more. A
   * chain of dependencies that is five deep then costs five small steps, and not five whole runs.
   */
  fetchAhead(name: string, work: () => unknown): void {
    if (this.isAwaited(name)) this.lacking.ahead.push(work);
  }

  /** A store for results that were worked out from listings, which lasts from run to run. */
  memo = <K, V>(): Memo<K, V> => new Memo(this.progress);

  /**
   * Runs the planner until it asks for nothing new. Several planners may be under way at once: each
   * waits only for its own packages, and the others run meanwhile.
   */
  async run<T>(planner: () => T, signal?: AbortSignal): Promise<T> {
    for (;;) {
      await this.supplier.turn?.();
      this.progress.round++;
      const first = this.asking(planner);
      if (first.wanted.size === 0) return first.result;
      for (let lacking: Lacking = first; lacking.wanted.size > 0;) {
        const { wanted, ahead } = lacking;
        await Promise.all(Array.from(wanted, (name) => this.fetch(name, signal)));
        signal?.throwIfAborted();
        lacking = this.asking(() => ahead.forEach((work) => work()));
      }
    }
  }

  /** What `work` comes to, and what it has asked for in vain. */
  private asking<T>(work: () => T): Lacking & { result: T } {
    const lacking = (this.lacking = { wanted: new Set<string>(), ahead: [] });
    return { result: work(), ...lacking };
  }

  private fetch = (name: string, signal?: AbortSignal) =>
    ensure(this.fetching, name, async () =>
      this.listings.set(name, await this.supplier.fetch(name, signal)),
    );
}
