// Failing an install from within a hook.
import { printTo } from '../shared/io/print';
import { describeFailure } from '../shared/text/errors';

/** The message has been printed in full. */
class Stop extends Error {
  readonly code = 'ERR_PNPM_PEER_POLICY';
}

/**
 * pnpm 12 rewraps an error's text and prints its stack, so the report goes out directly and the
 * error stays short.
 */
export function stop(...paragraphs: (string | false)[]): never {
  printTo(2, `\n${paragraphs.filter(Boolean).join('\n')}\n`);
  const error = new Stop('peer-policy stopped the install; see above');
  error.stack = error.message;
  throw error;
}

function report(error: unknown): never {
  if (error instanceof Stop) throw error;
  return stop(describeFailure(error));
}

/** Whatever goes wrong in `work` stops the install with a message, and never with a stack. */
export function guarded<T>(work: () => T): T {
  try {
    const result = work();
    return result instanceof Promise ? (result.catch(report) as T) : result;
  } catch (error) {
    return report(error);
  }
}

/**
 * Goes on with a value at once if it is there, because older versions of pnpm do not wait for every
 * hook.
 */
export const then = <T, U>(value: T | Promise<T>, next: (value: T) => U): U | Promise<U> =>
  value instanceof Promise ? value.then(next) : next(value);
