// Asking a registry for what the planner wants to know.
import pLimit from 'p-limit';
import { type Listing, type Source, toListing } from '../planner/releases';
import { matchPackages } from '../policy/exceptions';
import { type Fields, isFields } from '../text/collections';
import { Refusal, messageOf } from '../text/errors';
import { cacheDocument, cachedDocument } from './cache';

/** A project's registries, with its manager's settings. */
export interface Registry {
  /**
   * The package's whole document. It rejects with an error that has the HTTP `statusCode` or the
   * system's `code`.
   */
  document(name: string, signal: AbortSignal): Promise<Fields>;
  /** The address that is asked for this package. */
  addressOf(name: string): string;
  /** Whether the manager would refuse a release that was published at this time. */
  isTooYoung?(name: string, version: string, time: number): boolean;
}

/** What may be put to a registry. */
const PACKAGE_NAME = /^(@[a-z\d][\w.~-]*\/[\w.~-]+|[a-z\d][\w.~-]*)$/i;

const AT_A_TIME = 12;
export const PATIENCE_SECONDS = 20;
/** An answer may take longer, as long as the registry is giving others. */
const LONGEST_SECONDS = 120;

const CERTIFICATE = /CERT|SSL|TLS|SELF_SIGNED|UNABLE_TO_(VERIFY|GET)|EPROTO/;
const UNREACHABLE = /^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENETUNREACH|EHOSTUNREACH|ENETDOWN)$/;

/** The registry's address without a login that it may hold. */
const hostOf = (address: string) =>
  URL.canParse(address) ? new URL(address).host : 'the registry';

function describe(error: unknown, host: string): string {
  const { statusCode, code = '' } = error as { statusCode?: number; code?: string };
  if (statusCode === 401 || statusCode === 403)
    return `${host} refused the login (${statusCode}): check your token or credentials for it`;
  if (statusCode === 404)
    return `${host} does not know the package (404), or hides it from this login`;
  if (statusCode) return `${host} answered with status ${statusCode}`;
  if (/TIME/.test(code)) return `${host} did not answer in time, and the request timed out`;
  if (CERTIFICATE.test(code))
    return `the certificate of ${host} is not trusted (${code}): give your manager the right CA file`;
  if (UNREACHABLE.test(code)) return `${host} cannot be reached (${code}). Are you offline?`;
  return `${host} could not be asked: ${messageOf(error)
    .split('\n')[0]
    ?.replace(/\/\/[^/\s]*@/g, '//')}`;
}

/** A dropped connection or an overloaded server is worth one more try. */
function isPassing(error: unknown): boolean {
  const { statusCode = 0, code } = error as { statusCode?: number; code?: string };
  return statusCode >= 500 || statusCode === 429 || code === 'ECONNRESET' || code === 'EPIPE';
}

/**
 * Asks for each package once, several at a time. A question that fails has no answer, and is noted.
 */
export class Releases {
  /** What went wrong, by package. */
  readonly failures = new Map<string, string>();
  readonly waitingFor = new Set<string>();
  private readonly listings = new Map<string, Listing | undefined>();
  private readonly limit = pLimit(AT_A_TIME);
  private readonly lastAnswer = new Map<string, number>();
  /** Registries that are not asked again, and why. */
  private readonly silent = new Map<string, string>();

  /** `mayBeStale` says for which packages an answer of some minutes ago will do. */
  constructor(
    private readonly registry: Registry,
    private readonly mayBeStale: (name: string) => boolean = () => false,
  ) {}

  get answered(): number {
    return this.listings.size;
  }

  /**
   * Runs a pure planner again and again, until it wants to know nothing that has not been asked.
   */
  async inform<T>(planner: (source: Source) => T, signal?: AbortSignal): Promise<T> {
    const wanted = new Set<string>();
    const ahead: (() => unknown)[] = [];
    const source: Source = (name) =>
      this.listings.has(name) ? this.listings.get(name) : void wanted.add(name);
    source.lookAhead = (work) => void ahead.push(work);
    for (;;) {
      const plan = planner(source);
      if (wanted.size === 0) return plan;
      while (wanted.size > 0) {
        await Promise.all(Array.from(wanted, (name) => this.limit(() => this.load(name, signal))));
        signal?.throwIfAborted();
        wanted.clear();
        for (const work of ahead.splice(0)) work();
      }
    }
  }

  private async load(name: string, signal?: AbortSignal): Promise<void> {
    const { registry } = this;
    let listing: Listing | undefined;
    let host = 'the registry';
    try {
      if (!PACKAGE_NAME.test(name)) throw new Refusal('that is not the name of a package');
      const address = registry.addressOf(name);
      host = hostOf(address);
      const silence = this.silent.get(host);
      if (silence) throw new Refusal(silence);
      this.waitingFor.add(name);
      const ask = () => this.ask(name, host, signal);
      const cached = this.mayBeStale(name) ? cachedDocument(address, name) : undefined;
      const again = (error: unknown): Promise<Fields> =>
        isPassing(error) ? ask() : Promise.reject(error);
      const document: Fields = cached ?? (await ask().catch(again));
      if (!isFields(document.versions)) throw new Refusal(`${host} sent no list of releases`);
      if (!cached && this.mayBeStale(name)) cacheDocument(address, name, document);
      listing = toListing(document, registry.isTooYoung?.bind(registry, name));
    } catch (error) {
      this.failures.set(name, error instanceof Refusal ? error.message : describe(error, host));
    }
    this.waitingFor.delete(name);
    this.listings.set(name, listing);
  }

  private async ask(name: string, host: string, signal?: AbortSignal): Promise<Fields> {
    const controller = new AbortController();
    const start = Date.now();
    let timer: NodeJS.Timeout | undefined;
    const ended = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        const isSilent =
          Date.now() - Math.max(start, this.lastAnswer.get(host) ?? 0) > PATIENCE_SECONDS * 1000;
        if (isSilent) this.silent.set(host, `${host} did not answer within ${PATIENCE_SECONDS} s`);
        if (this.silent.has(host)) reject(new Refusal(this.silent.get(host)));
        else if (signal?.aborted || Date.now() - start > LONGEST_SECONDS * 1000)
          reject(new Refusal(`${host} did not answer in time`));
      }, 200);
    });
    try {
      const document = await Promise.race([this.registry.document(name, controller.signal), ended]);
      this.lastAnswer.set(host, Date.now());
      return document;
    } catch (error) {
      controller.abort();
      throw error;
    } finally {
      clearInterval(timer);
    }
  }
}

/**
 * A test for releases published after `cutoff`, but for those that `exempt` names, as `name` or
 * `name@range`.
 */
export function youngerThan(cutoff: number, exempt: string[]): Registry['isTooYoung'] {
  const isExempt = matchPackages(exempt);
  return (name, version, time) => time > cutoff && !isExempt({ package: name, version });
}
