// The project's pnpmfiles, and how to put peer-policy among them.
import { existsSync, readFileSync } from 'node:fs';
import { isAbsolute, join, posix, resolve } from 'node:path';
import { BUNDLE_MARK, unformatted } from '../../shared/io/bundles';
import { checkFile, readText, slashed } from '../../shared/io/files';
import type { Copy } from '../../shared/io/copy/copy';
import { COPIES_FOLDER } from '../../shared/policy/files';
import { fieldsOf, stringsOf } from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import type { Config } from './config';

export const HOOK_COPY = `${COPIES_FOLDER}/pnpm-hook`;

function importPath(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}`);
  return JSON.stringify(path.startsWith('../') ? path : `./${path}`);
}

const wrappingModule = (file: string, own: string) => `import { createRequire } from "node:module";
import * as own from ${importPath(file, own)};

const load = createRequire(import.meta.url);
const { withPeerPolicy } = load(${importPath(file, HOOK_COPY)});

export * from ${importPath(file, own)};
export const { hooks } = withPeerPolicy({ ...own.default, ...own });
`;

/** pnpm looks for its pnpmfiles beside the lockfile. */
const besideLockfile = ({ lockfileFolder }: Config, file: string) =>
  isAbsolute(file) ? file : posix.join(lockfileFolder, slashed(file));

/** The pnpmfiles that exist, the one that pnpm prefers first. */
export function pnpmfilesOf(config: Config): string[] {
  const configured = stringsOf(config.get('pnpmfile'));
  const files = configured.length > 0 ? configured : ['.pnpmfile.mjs', '.pnpmfile.cjs'];
  return files
    .map((file) => besideLockfile(config, file))
    .filter((file) => checkFile(resolve(config.root, file)));
}

/**
 * Whether the text is our bundle or an entry that does nothing but load it, however it has been
 * formatted.
 */
export const isOurs = (text: string): boolean =>
  text.startsWith(BUNDLE_MARK) ||
  /^(if\(module\)\{)?module\.exports=(module\.)?require\(["'][./]*\.peer-policy\/pnpm-hook(\.cjs)?["'],?\)(\.alone\(module,?\))?;?\}?$/.test(
    text.replace(/^\s*\/\/.*|\s/gm, ''),
  );

/** Linters that forbid `require` have nothing against `module.require`. */
function entryFor(file: string, isAlone: boolean): string {
  const load = `module.exports = module.require(${importPath(file, HOOK_COPY)})`;
  const advice =
    '// To add hooks of your own, write them here in place of this, and run peer-policy init again.';
  return `${advice}\n${unformatted(`${load}${isAlone ? '.alone(module)' : ''};`)}`;
}

const wrappingLine = (file: string) =>
  `// Keep this last: it adds peer-policy to the hooks above.\n${unformatted(
    `module.exports = module.require(${importPath(file, HOOK_COPY)}).withPeerPolicy(module.exports);`,
  )}`;

export interface Wiring {
  files: string[];
  /** No other hook is loaded, so the lockfile needs no checksum. */
  isAlone: boolean;
}

/** Makes pnpm load the copied hook, keeping the project's own hooks. */
export function wirePnpmfiles(copy: Copy, config: Config, major: number): Wiring {
  if (config.lockfileFolder.startsWith('..')) {
    throw new Refusal(
      `pnpm loads its pnpmfile from lockfileDir, and ${config.lockfileFolder} is outside this project, so init cannot guard its installs.`,
    );
  }
  if (
    major < 11 &&
    config.lockfileFolder !== '.' &&
    !isAbsolute(String(config.get('lockfileDir')))
  ) {
    throw new Refusal(
      `pnpm ${major} cannot load a pnpmfile from a relative lockfileDir, so init cannot guard its installs. Use pnpm 11 or later, or run "peer-policy check" in CI.`,
    );
  }
  const existing = pnpmfilesOf(config);
  // Of several configured pnpmfiles pnpm loads all, so one is enough. Of the default two, each
  // version loads one.
  const configured = stringsOf(config.get('pnpmfile')).length > 0;
  const loaded = configured
    ? existing.slice(-1)
    : existing.filter((file) => major >= 11 || !file.endsWith('.mjs'));
  const wired = loaded.length > 0 ? loaded : [besideLockfile(config, '.pnpmfile.cjs')];
  const textOf = (file: string) => readText(resolve(config.root, file));
  const hasPlugins =
    major > 9 && Object.keys(fieldsOf(config.get('configDependencies'))).length > 0;
  const isAlone =
    !hasPlugins && (configured ? existing : loaded).every((file) => isOurs(textOf(file) ?? ''));

  const files = wired.flatMap((file) => {
    const text = textOf(file);
    if (text === undefined || isOurs(text)) {
      copy.write(file, entryFor(file, isAlone));
    } else if (/pnpm-hook(\.cjs)?["'`]|["']peer-policy\/pnpm["']/.test(text)) {
      return file;
    } else if (!file.endsWith('.mjs')) {
      copy.edit(file, (own) => `${own.replace(/\n*$/, '\n')}\n${wrappingLine(file)}`);
    } else {
      // A module's exports cannot be replaced from within, so it moves aside, within its folder.
      const own = file.replace(/\.mjs$/, '.own.mjs');
      if (existsSync(join(config.root, own)))
        throw new Refusal(`${file} must be moved to ${own}, which exists. Rename that file first.`);
      copy.write(own, readFileSync(resolve(config.root, file)));
      copy.write(file, wrappingModule(file, own));
      return [file, own];
    }
    return file;
  });
  return { files, isAlone };
}
