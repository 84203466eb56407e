// A manager sometimes writes to a file that people edit too, and perhaps at the same moment. Only what
// it has changed tells whose work that is.
import { isDeepStrictEqual } from 'node:util';
import { distinct, fieldsOf } from '../../text/collections';
import { meaningOf } from '../../text/meaning';

export interface SharedFile {
  file: string;
  /** A change that fails this is taken for a person's: an undo keeps it, and says so. */
  isManagers(before: string, after: string): boolean;
}

/** The manager writes these top-level keys, and no others. */
export const writesKeys = (file: string, ...keys: string[]): SharedFile => ({
  file,
  isManagers(...texts) {
    const [before = {}, after = {}] = texts.map((text) => fieldsOf(text && meaningOf(file, text)));
    const changed = distinct([...Object.keys(before), ...Object.keys(after)]).filter(
      (key) => !isDeepStrictEqual(before[key], after[key]),
    );
    return changed.length > 0 && changed.every((key) => keys.includes(key));
  },
});

/** Corepack pins the release that it has started. */
export const ROOT_MANIFEST = writesKeys('package.json', 'packageManager');
