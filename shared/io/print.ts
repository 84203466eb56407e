import { writeSync } from 'node:fs';
import { Refusal, messageOf } from '../errors';

/** Prints a line to a file descriptor. Unlike process.stdout, it has finished when it returns, also on a pipe. */
export function printTo(descriptor: 1 | 2, text: string): void {
  // A Windows console needs Node's own stream to show anything but ASCII. That stream is synchronous there.
  if (process.platform === 'win32') return void (descriptor === 1 ? process.stdout : process.stderr).write(`${text}\n`);
  for (let bytes = Buffer.from(`${text}\n`); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that has seen enough, such as `head`, is no failure.
      if (code === 'EPIPE' || (code !== 'EAGAIN' && descriptor === 2)) return;
      if (code !== 'EAGAIN') throw new Refusal(`cannot write the output: ${messageOf(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
