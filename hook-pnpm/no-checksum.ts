// A pnpmfile that has hooks makes pnpm write its checksum into the lockfile, and refuse a lockfile
// without it: a bot's, or one in a Docker layer without the pnpmfile. Ours changes no resolution,
// so where it is the only one, pnpm is shown the checksum in memory, and the file never has it.
import { checksumOf, oldChecksumOf } from '../managers/pnpm/hash';
import { type Fields, once } from '../shared/text/collections';
import { runsInsidePnpm } from './command-line';

const KEY = 'pnpmfileChecksum';

export class HiddenChecksum {
  private readonly current = once(() => checksumOf(this.entry));
  private readonly old = once(() => oldChecksumOf(this.entry));

  constructor(private readonly entry: string) {}

  /**
   * pnpm 10 and later, before the lockfile is compared. pnpm 11 may write it out as it is, and pnpm
   * 12 reads it as JSON.
   */
  show(lockfile: Fields): void {
    // With no lockfile, pnpm 12 gives an empty object, and wants it back as it is.
    if (lockfile[KEY] !== undefined || lockfile.lockfileVersion === undefined) return;
    Object.defineProperty(lockfile, KEY, {
      value: this.current(),
      writable: true,
      configurable: true,
      enumerable: !runsInsidePnpm(),
    });
  }

  /**
   * For a pnpm that shows no hook the lockfile before it compares. Within its process, every
   * lockfile then inherits the checksum.
   */
  showEverywhere(major: number): void {
    const checksum = major === 9 ? this.old : this.current;
    Object.defineProperty(Object.prototype, KEY, {
      configurable: true,
      get(this: Fields) {
        return Object.hasOwn(this, 'lockfileVersion') ? checksum() : undefined;
      },
      set(this: Fields, value: unknown) {
        if (value !== checksum())
          Object.defineProperty(this, KEY, {
            value,
            writable: true,
            configurable: true,
            enumerable: true,
          });
      },
    });
  }

  /** Another checksum means that there are other pnpmfiles after all, and then it stays. */
  hide(lockfile: Fields): void {
    const isOurs = (checksum: string) =>
      checksum === (checksum.startsWith('sha256-') ? this.current() : this.old());
    if (typeof lockfile[KEY] === 'string' && isOurs(lockfile[KEY])) delete lockfile[KEY];
  }
}
