// Copying our bundles into a project. There they have no file extension: linters, formatters and
// scanners of unused code all choose their files by it, and Node loads a file without one.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COPIES_FOLDER } from '../policy/files';
import { bundled, peekJson } from './files';
import { printJson } from './json-style';
import type { Copy } from './copy/copy';

/**
 * For the few lines that must be in a JavaScript file, where no one style suits every project. As a
 * block they end in no semicolon, which Prettier would add or remove even in ignored code.
 */
export const unformatted = (...lines: string[]): string =>
  `// biome-ignore format: generated\n// prettier-ignore\nif (module) {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;

/** The build starts each bundle with this. */
export const BUNDLE_MARK = '/*! peer-policy ';

/** GitHub folds these files in a diff, and leaves them out of a repository's languages. */
const ATTRIBUTES = '* linguist-generated=true\n';

/**
 * Makes a folder fit to hold bundles, whatever the "type" of the package around it. `main` is what
 * runs when Node is given the folder. Returns the files to commit.
 */
export function prepareFolder(copy: Copy, folder: string, main: string): string[] {
  const [manifest, attributes] = [`${folder}/package.json`, `${folder}/.gitattributes`];
  const fields = { private: true, type: 'commonjs', main };
  const present = peekJson(join(copy.root, manifest));
  if (present.type !== fields.type || present.main !== main)
    copy.write(manifest, printJson(copy.root, fields));
  copy.write(attributes, ATTRIBUTES);
  return [manifest, attributes];
}

/** A file at a path of 0.1.0 or 0.2.0, which a pnpmfile, a script or a workflow may still name. */
export function forwarder(target: string, names: string[] = []): string {
  const load = `module.require("./${target}")`;
  // An ES module finds the names that it imports by reading this text.
  const code =
    names.length > 0
      ? [`const { ${names.join(', ')} } = ${load};`, `module.exports = { ${names.join(', ')} };`]
      : [`module.exports = ${load};`];
  const why = '// This path is kept for whatever names it. If nothing does, delete this file.\n';
  return why + unformatted(...code);
}

/** The commands, and the two bundles of libraries that they load. */
const COMMANDS = ['commands', 'parsers', 'registry-client'];

const EARLIER_PATHS: Record<string, string[]> = {
  commands: ['commands.cjs', 'index.js'],
  guard: ['guard.cjs'],
  judge: ['judge.cjs'],
  'pnpm-hook': ['pnpm-hook.cjs'],
};

/**
 * Copies the commands, and the other bundles that are named. `callers` is the text of the project's
 * own files that load them. Returns the files to commit.
 */
export function copyBundles(copy: Copy, names: string[] = [], callers = ''): string[] {
  const copies = [...names, ...COMMANDS].flatMap((name) => {
    const path = `${COPIES_FOLDER}/${name}`;
    copy.write(path, readFileSync(bundled(name)));
    const earlier = (EARLIER_PATHS[name] ?? [])
      .map((file) => `${COPIES_FOLDER}/${file}`)
      .filter((file) => existsSync(join(copy.root, file)) || callers.includes(file));
    const exported = name === 'pnpm-hook' ? ['alone', 'hooks', 'withPeerPolicy'] : [];
    for (const file of earlier) copy.write(file, forwarder(name, exported));
    return [path, ...earlier];
  });
  return [...copies, ...prepareFolder(copy, COPIES_FOLDER, 'commands')];
}
