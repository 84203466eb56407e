import type { BaseManifest } from '@pnpm/types';
import { fieldsOf, own } from '../shared/collections';

const PREFIX = 'optional:';

const optionalIn = (section: unknown) =>
  Object.entries(fieldsOf(section)).filter(
    (entry): entry is [string, string] => typeof entry[1] === 'string' && entry[1].startsWith(PREFIX),
  );

/** Rewrites `optional:<range>` as the range plus the meta, in a copy: pnpm may write the manifest that it gave us back. */
export function teachOptional(manifest: BaseManifest): BaseManifest {
  const peers = optionalIn(manifest.peerDependencies);
  if (peers.length === 0) return manifest;
  const meta = fieldsOf(manifest.peerDependenciesMeta);
  return {
    ...manifest,
    peerDependencies: {
      ...manifest.peerDependencies,
      ...Object.fromEntries(peers.map(([name, text]) => [name, text.slice(PREFIX.length).trim() || '*'])),
    },
    peerDependenciesMeta: {
      ...manifest.peerDependenciesMeta,
      ...Object.fromEntries(peers.map(([name]) => [name, { ...fieldsOf(own(meta, name)), optional: true }])),
    },
  };
}

export const hasMisplacedOptional = ({ dependencies, devDependencies, optionalDependencies }: BaseManifest): boolean =>
  [dependencies, devDependencies, optionalDependencies].some((section) => optionalIn(section).length > 0);
