// Getting documents from one registry: by which way, how often, and how long to wait.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Fields } from '../../text/collections';
import { Refusal } from '../../text/errors';
import type { Failure } from './failure';
import type { Route, Way } from './registry';

const AT_A_TIME = 12;

/** How long a registry may be silent. An answer may take longer while it is giving others. */
export const PATIENCE_SECONDS = 20;
/** A manager must start first, and tells of no answer before its last. */
const MANAGER_SECONDS = 30;
/** After this much silence the manager is asked too: it may know of a proxy that we do not. */
const DOUBT_SECONDS = 5;
const LONGEST_DIRECT_SECONDS = 120;
/** The sum of the pauses that a registry may ask for, for one package. */
const LONGEST_PAUSE_SECONDS = 120;

/** A dropped connection or an overloaded server is worth one more try. */
const isPassing = ({ statusCode = 0, code }: Failure) =>
  statusCode >= 500 || code === 'ECONNRESET' || code === 'EPIPE';

/** In seconds, before the next of `tries` requests. Undefined if asking again is of no use. */
function pauseAfter(failure: Failure, tries: number) {
  const { statusCode, retryAfter } = failure;
  const asked = /^\d+$/.test(retryAfter ?? '')
    ? Number(retryAfter)
    : (Date.parse(retryAfter ?? '') - Date.now()) / 1000;
  if (statusCode === 429 || (statusCode === 503 && retryAfter))
    return tries > 5 ? undefined : Math.max(0.1, Number.isNaN(asked) ? 2 ** (tries - 1) : asked);
  return isPassing(failure) && tries === 1 ? 0 : undefined;
}

/** Throws if the answer is no longer wanted. */
type GoOn = () => void;

export class Host {
  private readonly limit = pLimit(AT_A_TIME);
  private lastAnswer = 0;
  /** The registry has asked for no request before this time. */
  private pausedUntil = 0;
  /** The manager gets answers where we get none. */
  private needsManager = false;
  /** A request of our own has got through. */
  private isReachable = false;
  /** Why it is not asked again. */
  private silence: Refusal | undefined;

  constructor(readonly name: string) {}

  private silentFor = (start: number) =>
    (Date.now() - Math.max(start, this.lastAnswer, this.pausedUntil)) / 1000;

  private async retrying(way: Way, signal: AbortSignal): Promise<Fields> {
    const onProgress = () => void (this.lastAnswer = Date.now());
    for (let tries = 1, paused = 0; ; tries++) {
      while (Date.now() < this.pausedUntil) await sleep(100, undefined, { signal });
      try {
        const document = await way({ signal, onProgress });
        onProgress();
        return document;
      } catch (error) {
        const pause = signal.aborted ? undefined : pauseAfter(error as Failure, tries);
        if (pause === undefined || (paused += pause) > LONGEST_PAUSE_SECONDS) throw error;
        this.pausedUntil = Math.max(this.pausedUntil, Date.now() + pause * 1000);
      }
    }
  }

  /** `onTick` is told every moment how long the request has taken, and may throw to end it. */
  private async watched(way: Way, goOn: GoOn, onTick: (start: number) => void) {
    goOn();
    if (this.silence) throw this.silence;
    const controller = new AbortController();
    const start = Date.now();
    let timer: NodeJS.Timeout | undefined;
    const ended = new Promise<never>((_, reject) => {
      timer = setInterval(() => {
        try {
          goOn();
          onTick(start);
        } catch (error) {
          reject(error);
        }
      }, 100);
    });
    try {
      return await Promise.race([this.retrying(way, controller.signal), ended]);
    } catch (error) {
      controller.abort();
      throw error;
    } finally {
      clearInterval(timer);
    }
  }

  private tooSlow = (seconds: number) =>
    new Refusal(`${this.name} did not answer within ${seconds} s`);

  private throughManager = (way: Way, goOn: GoOn) =>
    this.watched(way, goOn, (start) => {
      if (this.silentFor(start) > MANAGER_SECONDS) this.silence ??= this.tooSlow(MANAGER_SECONDS);
      if (this.silence) throw this.silence;
    });

  /** Calls `onDoubt` if the registry has never answered, and is silent for long. */
  private directly = (way: Way, goOn: GoOn, onDoubt?: () => void) =>
    this.limit(() => {
      if (onDoubt && this.needsManager) throw new Error('the manager is asked instead');
      const noting: Way = ({ signal, onProgress }) =>
        way({ signal, onProgress: () => ((this.isReachable = true), onProgress()) });
      return this.watched(noting, goOn, (start) => {
        const silent = this.silentFor(start);
        if (silent > DOUBT_SECONDS && !this.isReachable) onDoubt?.();
        const patience = onDoubt ? DOUBT_SECONDS + MANAGER_SECONDS : PATIENCE_SECONDS;
        if (silent > patience) this.silence ??= this.tooSlow(patience);
        if (this.silence) throw this.silence;
        if (Date.now() - Math.max(start, this.pausedUntil) > LONGEST_DIRECT_SECONDS * 1000)
          throw this.tooSlow(LONGEST_DIRECT_SECONDS);
      });
    });

  /** Our own request goes first. If it fails or hangs, the manager is asked, and the first answer wins. */
  async document({ direct, throughManager }: Route, signal?: AbortSignal): Promise<Fields> {
    let [onDoubt, isOneOff, isDone] = [() => {}, false, false];
    const goOn = () => {
      signal?.throwIfAborted();
      if (isDone) throw new Error('the other way has answered');
    };
    if (!direct) return this.throughManager(throughManager as Way, goOn);
    if (!throughManager) return this.directly(direct, goOn);

    const doubt = new Promise<void>((resolve) => (onDoubt = resolve));
    const ours = this.directly(direct, goOn, onDoubt);
    const failed = ours.then(
      () => new Promise<never>(() => {}),
      (error: Failure) => {
        // The manager would only add to the load.
        if (error.statusCode === 429) throw error;
        isOneOff = error.statusCode === 404 || isPassing(error);
      },
    );
    const theirs = Promise.race([doubt, failed]).then(async () => {
      const document = await this.throughManager(throughManager, goOn);
      this.needsManager ||= !isOneOff && !isDone;
      return document;
    });
    try {
      return await Promise.any([ours, theirs]);
    } catch (error) {
      const [our, their] = (error as AggregateError).errors as [Failure, Failure];
      // The manager has the last word, if its output can be read.
      const isTold = their.statusCode ?? their.code ?? their instanceof Refusal;
      throw isTold || this.needsManager ? their : our;
    } finally {
      isDone = true;
    }
  }
}
