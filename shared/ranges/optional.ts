// `optional:` in manifests, for the managers that have to be taught it.
import { type Fields, fieldsOf, own, stringMap } from '../text/collections';
import { splitOptional } from './fits';

const optionalIn = (section: unknown) =>
  [...stringMap(section)].filter(([, text]) => splitOptional(text).optional);

export const usesOptional = (manifest: Fields): boolean =>
  optionalIn(manifest.peerDependencies).length > 0;

/**
 * Rewrites `optional:<range>` as the range plus the meta, in a copy: a manager may write the
 * manifest that it gave us back.
 */
export function translateOptional(manifest: Fields): Fields {
  const peers = optionalIn(manifest.peerDependencies);
  if (peers.length === 0) return manifest;
  const meta = fieldsOf(manifest.peerDependenciesMeta);
  return {
    ...manifest,
    peerDependencies: {
      ...fieldsOf(manifest.peerDependencies),
      ...Object.fromEntries(peers.map(([name, text]) => [name, splitOptional(text).range])),
    },
    peerDependenciesMeta: {
      ...meta,
      ...Object.fromEntries(
        peers.map(([name]) => [name, { ...fieldsOf(own(meta, name)), optional: true }]),
      ),
    },
  };
}

export const hasMisplacedOptional = ({
  dependencies,
  devDependencies,
  optionalDependencies,
}: Fields): boolean =>
  [dependencies, devDependencies, optionalDependencies].some(
    (section) => optionalIn(section).length > 0,
  );
