// Asking the registries for what the planner wants to know.
import { setImmediate } from 'node:timers/promises';
import type { OwnNames } from '../../graph/own-names';
import { type Listing, toListing } from '../../planner/fetching/releases';
import type { Supplier } from '../../planner/fetching/source';
import { ensure, isFields } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { abridged, cacheDocument, cachedDocument } from './cache';
import { describe, hostOf } from './failure';
import { Host } from './host';
import type { Registry } from './registry';

/** What may be put to a registry. */
const PACKAGE_NAME = /^(@[a-z\d][\w.~-]*\/[\w.~-]+|[a-z\d][\w.~-]*)$/i;

/** A question that fails has no answer, and is noted. */
export class Releases implements Supplier {
  /** What went wrong, by package. */
  readonly failures = new Map<string, string>();
  readonly waitingFor = new Set<string>();
  answered = 0;
  /** The listings that came from the cache. */
  private readonly recalled = new Map<string, Listing>();
  /** Those that are asked for again, though the cache has them. */
  private readonly renewed = new Set<string>();
  private readonly hosts = new Map<string, Host>();
  private lastTurn: Promise<unknown> = Promise.resolve();

  /** `needsNews` tells the packages for which no answer of some minutes ago will do. */
  constructor(
    private readonly registry: Registry,
    private readonly own: OwnNames,
    private readonly needsNews: (name: string) => boolean,
  ) {}

  /** No registry has a release of the project's own package, whatever it has under that name. */
  atHand = (name: string): Listing | undefined =>
    this.own.isPublic(name) ? undefined : toListing({});

  turn = (): Promise<unknown> => (this.lastTurn = this.lastTurn.then(() => setImmediate()));

  /** Asks again for those of these packages that came from the cache, and tells if any has changed. */
  async haveNews(names: string[]): Promise<boolean> {
    const hasNews = async (name: string) => {
      const known = this.recalled.get(name);
      if (!known) return false;
      this.recalled.delete(name);
      this.renewed.add(name);
      const listing = await this.fetch(name);
      return listing !== undefined && listing.byVersion.size !== known.byVersion.size;
    };
    return (await Promise.all(names.map(hasNews))).includes(true);
  }

  async fetch(name: string, signal?: AbortSignal): Promise<Listing | undefined> {
    const { registry } = this;
    let listing: Listing | undefined;
    let hostName = 'the registry';
    this.waitingFor.add(name);
    try {
      if (!PACKAGE_NAME.test(name)) throw new Refusal('that is not the name of a package');
      const route = await registry.routeOf(name, this.own.registryOf(name));
      hostName = hostOf(route.address);
      const host = ensure(this.hosts, route.address, () => new Host(hostName));
      const isDue = this.renewed.has(name) || this.needsNews(name);
      const cached = isDue ? undefined : cachedDocument(route.address, name);
      const whole = cached ?? (await host.document(route, signal));
      if (!isFields(whole.versions)) throw new Refusal(`${hostName} sent no list of releases`);
      const document = cached ?? abridged(whole);
      if (!cached) cacheDocument(route.address, name, document);
      listing = toListing(document, registry.pickingFor(name, document));
      if (cached) this.recalled.set(name, listing);
    } catch (error) {
      this.failures.set(name, describe(error, hostName));
    }
    this.waitingFor.delete(name);
    this.answered++;
    return listing;
  }
}
