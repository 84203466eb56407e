// Saying that long work is going on: on one line of a terminal, and now and then in a log.
import type { Writable } from 'node:stream';
import { plain } from '../text/words';
import { writeTo } from './print';

const FIRST_SECONDS = 2;
const LOG_SECONDS = 10;

export async function withProgress<T>(
  stream: Writable & { isTTY?: boolean; columns?: number },
  status: () => string,
  work: Promise<T>,
): Promise<T> {
  const start = Date.now();
  let due = stream.isTTY ? 0 : FIRST_SECONDS;
  const timer = setInterval(() => {
    const seconds = (Date.now() - start) / 1000;
    if (seconds < due) return;
    const text = plain(`peer-policy: ${status()} (${Math.floor(seconds)} s)`, 200);
    writeTo(
      stream,
      stream.isTTY ? `\r\x1b[K${text.slice(0, (stream.columns || 80) - 1)}` : `${text}\n`,
    );
    if (!stream.isTTY) due = seconds + LOG_SECONDS;
  }, 250);
  try {
    return await work;
  } finally {
    clearInterval(timer);
    if (stream.isTTY) writeTo(stream, '\r\x1b[K');
  }
}
