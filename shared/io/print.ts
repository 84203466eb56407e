import { writeSync } from 'node:fs';
import { Refusal, messageOf } from '../text/errors';

/**
 * Prints a line to a file descriptor. Unlike process.stdout, it has finished when it returns, also
 * on a pipe.
 */
export function printTo(
  descriptor: 1 | 2,
  text: string,
  end = '\n',
  platform = process.platform,
): void {
  // A Windows console needs Node's own stream to show anything but ASCII. That stream is
  // synchronous there.
  if (platform === 'win32')
    return void (descriptor === 1 ? process.stdout : process.stderr).write(text + end);
  for (let bytes = Buffer.from(text + end); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(writeSync(descriptor, bytes));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader that has seen enough, such as `head`, is no failure.
      if (code === 'EPIPE' || code === 'EIO' || (code !== 'EAGAIN' && descriptor === 2)) return;
      if (code !== 'EAGAIN') throw new Refusal(`cannot write the output: ${messageOf(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * A closed pipe is an error on a stream, and Yarn ends the process at that. So a stream's
 * descriptor is used where it has one.
 */
export function writeTo(stream: { fd?: number; write(text: string): unknown }, text: string): void {
  if (stream.fd === 1 || stream.fd === 2) printTo(stream.fd, text, '');
  else stream.write(text);
}
