// Getting documents from one registry: by which way, how often, and how long to wait.
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import type { Fields } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { type Failure, describe } from './failure';
import type { Route, Way } from './registry';

const AT_A_TIME = 12;

/** How long a registry may be silent. An answer may take longer while it is giving others. */
export const PATIENCE_SECONDS = 20;
/** After this much silence the manager is asked too: it may know of a proxy that we do not. */
const DOUBT_SECONDS = 5;
/** The patience where the manager may be asked too, since it must start first. */
const SHARED_PATIENCE_SECONDS = 35;
/** How long to wait without a sign of an answer, where the registry is not known to be silent. */
const UNSEEN_SECONDS = 120;
/** An answer that never ends must not hang the command. */
const LONGEST_ANSWER_MINUTES = 10;
/** How long a registry may go on turning requests away. */
const LONGEST_BUSY_SECONDS = 120;

/** A dropped connection or an overloaded server is worth one more try. */
const isPassing = ({ statusCode = 0, code }: Failure) =>
  statusCode >= 500 || code === 'ECONNRESET' || code === 'EPIPE';

const isBusy = ({ statusCode, retryAfter }: Failure) =>
  statusCode === 429 || (statusCode === 503 && Boolean(retryAfter));

const secondsSince = (time: number) => (Date.now() - time) / 1000;

/** In seconds, after a request's `refusals`. Undefined if no pause within the time `left` will do. */
function pauseAfter({ retryAfter = '' }: Failure, refusals: number, left: number) {
  const asked = /^\d+$/.test(retryAfter)
    ? Number(retryAfter)
    : -secondsSince(Date.parse(retryAfter));
  const pause = Math.max(1, Number.isNaN(asked) ? Math.min(2 ** (refusals - 1), left) : asked);
  return pause <= left ? pause : undefined;
}

/** Throws if the answer is no longer wanted. */
type GoOn = () => void;

export class Host {
  private readonly limit = pLimit(AT_A_TIME);
  private lastAnswer = 0;
  /** The registry has asked for no request before this time. */
  private pausedUntil = 0;
  /** Since when it has turned every request away. */
  private busySince = Infinity;
  /** The manager gets answers where we get none. */
  private needsManager = false;
  /** A request of our own has got through. */
  private isReachable = false;
  /** Why it is not asked again. */
  private silence: Refusal | undefined;

  constructor(readonly name: string) {}

  private silentFor = (start: number) =>
    secondsSince(Math.max(start, this.lastAnswer, this.pausedUntil));

  private async retrying(way: Way, signal: AbortSignal): Promise<Fields> {
    const onProgress = () => void (this.lastAnswer = Date.now());
    for (let refusals = 0, mishaps = 0, refusedSince = Infinity; ;) {
      while (Date.now() < this.pausedUntil) await sleep(100, undefined, { signal });
      try {
        const document = await way({ signal, onProgress });
        onProgress();
        this.busySince = Infinity;
        return document;
      } catch (error) {
        const failure = error as Failure;
        if (signal.aborted) throw error;
        if (!isBusy(failure)) {
          if (isPassing(failure) && mishaps++ === 0) continue;
          throw error;
        }
        // The time counts for the whole registry, or each package in the queue would wait anew.
        this.busySince = Math.min(this.busySince, Date.now());
        refusedSince = Math.min(refusedSince, this.busySince);
        const left = LONGEST_BUSY_SECONDS - secondsSince(refusedSince);
        const pause = pauseAfter(failure, ++refusals, left);
        if (pause === undefined) throw error;
        this.pausedUntil = Math.max(this.pausedUntil, Date.now() + pause * 1000);
      }
    }
  }

  /** `onTick` is told every moment when the request began, and may throw to end it. */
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
          if (this.silence) throw this.silence;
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

  private noAnswer = (seconds: number) =>
    new Refusal(`${this.name} did not answer for ${seconds} s`);

  /** A manager shows nothing of an answer until it is whole, so a slow one looks like none. */
  private throughManager = (way: Way, goOn: GoOn) =>
    this.watched(way, goOn, (start) => {
      if (this.silentFor(start) > UNSEEN_SECONDS)
        this.silence ??= new Refusal(
          `the manager had not finished asking ${this.name} after ${UNSEEN_SECONDS} s`,
        );
    }).catch((error: Failure) => {
      // The manager's own patience has run out, and would do so again for each package.
      if (error.code === 'ETIMEDOUT' && this.lastAnswer === 0)
        this.silence ??= new Refusal(describe(error, this.name));
      throw error;
    });

  /** Calls `onDoubt` if the registry has never answered, and is silent for long. */
  private directly = (way: Way, goOn: GoOn, onDoubt?: () => void) =>
    this.limit(() => {
      if (onDoubt && this.needsManager) throw new Error('the manager is asked instead');
      let lastPart = 0;
      const noting: Way = ({ signal, onProgress }) =>
        way({
          signal,
          onProgress: () => {
            [this.isReachable, lastPart] = [true, Date.now()];
            onProgress();
          },
        });
      return this.watched(noting, goOn, (start) => {
        const silent = this.silentFor(start);
        if (silent > DOUBT_SECONDS && !this.isReachable) onDoubt?.();
        const patience = onDoubt ? SHARED_PATIENCE_SECONDS : PATIENCE_SECONDS;
        if (silent > patience) this.silence ??= this.noAnswer(patience);
        const asked = Math.max(start, this.pausedUntil);
        if (secondsSince(Math.max(asked, lastPart)) > UNSEEN_SECONDS)
          throw this.noAnswer(UNSEEN_SECONDS);
        if (secondsSince(asked) > LONGEST_ANSWER_MINUTES * 60)
          throw new Refusal(
            `${this.name} had not finished its answer after ${LONGEST_ANSWER_MINUTES} minutes`,
          );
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
