// The folders and archives that a manifest or a setting names by their path.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { distinct } from '../../text/collections';

/** After a protocol, or as a whole value in JSON. */
const PATHS =
  /\b(file|link|portal|workspace):(?:\/\/(?=\/))?([^"'\n#]+)|":"((?:\.\.?|~?(?=\/))[^"]*)"/g;

/** The fields of a manifest that hold specs. Others have paths too. */
const SPECS = /dependencies$|^(overrides|resolutions|pnpm|workspaces|catalogs?)$/i;

function specsIn(text: string): string {
  try {
    return JSON.stringify(Object.entries(JSON.parse(text)).filter(([key]) => SPECS.test(key)));
  } catch {
    // It is YAML.
    return text;
  }
}

const ARCHIVE = /\.(tgz|tar|tar\.gz)$/;

export interface LocalPath {
  protocol?: string;
  written: string;
  path: string;
  isArchive: boolean;
  /** It leads to the same place from a copy, where a relative one leads into the copy. */
  isFixed: boolean;
}

/** `folders` are those from which a path in this text may start. */
export function localPathsIn(text: string, folders: string[]): LocalPath[] {
  return [...specsIn(text).matchAll(PATHS)].flatMap(([, protocol, prefixed, bare]) => {
    const written = (prefixed ?? bare ?? '').trim();
    const spelt = written.replaceAll('\\\\', '\\').replace(/^~(?=\/)/, homedir);
    const [isArchive, isFixed] = [ARCHIVE.test(written), isAbsolute(spelt)];
    return distinct((protocol ? folders : folders.slice(0, 1)).map((one) => resolve(one, spelt)))
      .filter((path) => existsSync(isArchive ? path : join(path, 'package.json')))
      .map((path) => ({ protocol, written, path, isArchive, isFixed }));
  });
}
