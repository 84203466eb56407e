// The project's pnpmfile: what is in it besides peer-policy, and how to put peer-policy there.
import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Fields, fieldsOf, stringsOf } from '../shared/collections';
import { Refusal, messageOf } from '../shared/errors';
import { readText, slashed } from '../shared/io/files';
import type { Transaction } from '../shared/io/transaction';
import { COPIES_FOLDER } from '../shared/policy/files';
import type { Config } from './config';

export const HOOK_COPY = `${COPIES_FOLDER}/pnpm-hook.cjs`;

/** The build starts each bundle with this. */
const BUNDLE_MARK = '/*! peer-policy ';

/** The pnpmfiles that exist, the one that pnpm prefers first. */
function pnpmfilesOf(config: Config): string[] {
  const configured = stringsOf(config.get('pnpmfile')).map((file) => posix.normalize(slashed(file)));
  return (configured.length > 0 ? configured : ['.pnpmfile.mjs', '.pnpmfile.cjs']).filter((file) => existsSync(join(config.root, file)));
}

function importPath(from: string, to: string): string {
  const path = posix.relative(posix.dirname(`/${from}`), `/${to}`);
  return JSON.stringify(path.startsWith('../') ? path : `./${path}`);
}

// The lockfile's checksum covers the entry alone, so the bundle beside it can be updated without touching the lockfile.
const thinEntry = (file: string) => `module.exports = require(${importPath(file, HOOK_COPY)});\n`;

const wrappingLine = (file: string) =>
  `// Keep this last: it adds peer-policy to the hooks above.\nmodule.exports = require(${importPath(file, HOOK_COPY)}).withPeerPolicy(module.exports);\n`;

const wrappingModule = (file: string, own: string) => `import * as own from ${importPath(file, own)};
import peerPolicy from ${importPath(file, HOOK_COPY)};

export * from ${importPath(file, own)};
export const { hooks } = peerPolicy.withPeerPolicy({ ...own.default, ...own });
`;

/** Makes pnpm load the copied hook, keeping the project's own hooks. Returns the pnpmfiles. */
export function wirePnpmfiles(transaction: Transaction, config: Config, major: number): string[] {
  const existing = pnpmfilesOf(config);
  // Of several configured pnpmfiles pnpm loads all, so one is enough. Of the default two, each version loads one.
  const configured = stringsOf(config.get('pnpmfile')).length > 0;
  const loaded = configured ? existing.slice(-1) : existing.filter((file) => major >= 11 || !file.endsWith('.mjs'));
  const files = loaded.length > 0 ? loaded : ['.pnpmfile.cjs'];

  return files.flatMap((file) => {
    const text = readText(join(config.root, file));
    if (text === undefined || text.startsWith(BUNDLE_MARK)) {
      transaction.write(file, thinEntry(file));
    } else if (text.includes(posix.basename(HOOK_COPY)) || /["']peer-policy\/pnpm["']/.test(text)) {
      return file;
    } else if (!file.endsWith('.mjs')) {
      transaction.edit(file, (own) => `${own.replace(/\n?$/, '\n')}\n${wrappingLine(file)}`);
    } else {
      // A module's exports cannot be replaced from within, so it moves aside, within its folder.
      const own = file.replace(/\.mjs$/, '.own.mjs');
      if (existsSync(join(config.root, own))) throw new Refusal(`${file} must be moved to ${own}, which exists. Rename that file first.`);
      transaction.write(own, text);
      transaction.write(file, wrappingModule(file, own));
      return [file, own];
    }
    return file;
  });
}

/** The project's own pnpmfiles, as opposed to our entry or our bundle. */
const ownPnpmfiles = (config: Config): string[] =>
  pnpmfilesOf(config).filter((file) => {
    const text = readText(join(config.root, file)) ?? '';
    return !text.startsWith(BUNDLE_MARK) && text.trim() !== thinEntry(file).trim();
  });

export const mayUpdateConfig = (config: Config): boolean =>
  ownPnpmfiles(config).some((file) => /updateConfig|\.own\.mjs/.test(readText(join(config.root, file)) ?? ''));

/** A manifest as the project's own `readPackage` leaves it. This runs the project's code, as every pnpm command does. */
export async function afterOwnHooks(config: Config, manifest: Fields): Promise<Fields> {
  let fields: Fields = {
    dependencies: {},
    devDependencies: {},
    optionalDependencies: {},
    peerDependencies: {},
    ...structuredClone(manifest),
  };
  for (const file of ownPnpmfiles(config)) {
    try {
      const loaded = fieldsOf({ ...(await import(pathToFileURL(join(config.root, file)).href)) });
      const { readPackage } = fieldsOf(loaded.hooks ?? fieldsOf(loaded.default).hooks);
      if (typeof readPackage === 'function') fields = fieldsOf(await readPackage(fields, { log() {} }));
    } catch (error) {
      throw new Refusal(`${file} failed: ${messageOf(error)}`);
    }
  }
  return fields;
}
