// Putting the running plugin into the project.
import { hashUtils } from '@yarnpkg/core';
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { BUNDLE_MARK, forwarder, prepareFolder } from '../shared/io/bundles';
import { readText, slashed } from '../shared/io/files';
import type { Copy } from '../shared/io/copy/copy';
import { type Fields, distinct, fieldsOf, stringOf } from '../shared/text/collections';
import { appendToYamlList } from '../shared/text/edit';
import { loadLastDocument } from '../shared/text/yaml/full';

/** Under .yarn/plugins, which every Dockerfile of a Yarn project copies already. */
const FOLDER = '.yarn/plugins/peer-policy';
const COPY = `${FOLDER}/plugin`;

/** Where `yarn plugin import` puts it, as `init` did up to 0.2.0. */
const IMPORTED = `${FOLDER}.cjs`;

/** Copies this file into the project and lists it in .yarnrc.yml. Returns the files to commit. */
export function importPlugin(copy: Copy, rcFile: string): string[] {
  const read = (file: string) => readText(join(copy.root, file), Infinity) ?? '';
  const entry = [fieldsOf(loadLastDocument(rcFile, read(rcFile))).plugins]
    .flat()
    .map((one) => (typeof one === 'string' ? { path: one } : fieldsOf(one)))
    .flatMap((one: Fields) =>
      typeof one.path === 'string'
        ? { path: posix.normalize(slashed(one.path)), checksum: stringOf(one.checksum) }
        : [],
    )
    .find(({ path }) => [COPY, IMPORTED].includes(path) || read(path).startsWith(BUNDLE_MARK));
  const { path = COPY, checksum } = entry ?? {};

  const bundle = readFileSync(__filename);
  const listed = path === IMPORTED ? Buffer.from(forwarder('peer-policy/plugin')) : bundle;
  copy.write(path, listed);
  if (!entry) copy.edit(rcFile, (text) => appendToYamlList(rcFile, text, 'plugins', { path }));
  // Yarn 4 would refuse the new file under the old one's checksum.
  if (checksum) copy.edit(rcFile, (text) => text.replace(checksum, hashUtils.makeHash(listed)));

  // A copy that the project keeps in a place of its own stays there.
  if (path !== COPY && path !== IMPORTED) return [path, rcFile];
  copy.write(COPY, bundle);
  return [...distinct([path, COPY]), ...prepareFolder(copy, FOLDER, 'plugin'), rcFile];
}
