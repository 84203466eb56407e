// A pnpmfile that has hooks makes pnpm write its checksum into the lockfile. A bot then drops it, or
// a Docker layer lacks the pnpmfile, and a frozen install fails. Our hooks change no resolution, so
// where they are the only ones, the checksum is kept out of the file.
import { checksumOf, oldChecksumOf } from '../managers/pnpm/hash';
import { type Fields, once, stringOf } from '../shared/text/collections';
import { runsInsidePnpm } from './pnpm-process';

const KEY = 'pnpmfileChecksum';

export class HiddenChecksum {
  private readonly current = once(() => checksumOf(this.entry));

  constructor(private readonly entry: string) {}

  /**
   * Spares pnpm a full resolution, by giving it the checksum in memory before it compares. Nothing
   * else rests on this: pnpm 9 to 10.9 and 12.0 to 12.15 take no notice, and resolve.
   */
  show(lockfile: Fields): void {
    // With no lockfile, pnpm 12 gives an empty object, and wants it back as it is.
    if (lockfile[KEY] !== undefined || lockfile.lockfileVersion === undefined) return;
    Object.defineProperty(lockfile, KEY, {
      value: this.current(),
      writable: true,
      configurable: true,
      // pnpm 11 may write the object out as it is, and pnpm 12 reads it back as JSON.
      enumerable: !runsInsidePnpm(),
    });
  }

  /**
   * A checksum that we do not recognise stays: there are other pnpmfiles after all, or this pnpm
   * works it out in a new way. A lockfile that has one gets hooks for every command.
   */
  settle(lockfile: Fields, isNeeded: boolean): void {
    // pnpm does not carry over what `show` has set.
    const checksum = stringOf(lockfile[KEY]) ?? this.current();
    const ours = checksum.startsWith('sha256-') ? this.current() : oldChecksumOf(this.entry);
    delete lockfile[KEY];
    if (isNeeded || checksum !== ours) lockfile[KEY] = checksum;
  }
}
