import type { BaseManifest } from '@pnpm/types';
import { type RangeSources, expandRange, splitOptional } from '../ranges/fits';
import { type Fields, fieldsOf, isTrue, stringMap, stringOf } from '../text/collections';
import { Refusal } from '../text/errors';

/**
 * The sections that install something, in the order in which managers let one win over the next.
 */
export const SECTIONS = [
  'optionalDependencies',
  'dependencies',
  'devDependencies',
] as const satisfies (keyof BaseManifest)[];
export type Section = (typeof SECTIONS)[number];

/** A peer as a package declares it, whichever way it says optional. */
export interface Wanted {
  name: string;
  range: string;
  optional: boolean;
}

export interface Manifest extends Record<Section, Map<string, string>> {
  name?: string;
  version?: string;
  /** The file as it was parsed. */
  fields: Fields;
}

export const toManifest = (fields: Fields): Manifest => ({
  name: stringOf(fields.name),
  version: stringOf(fields.version),
  dependencies: stringMap(fields.dependencies),
  devDependencies: stringMap(fields.devDependencies),
  optionalDependencies: stringMap(fields.optionalDependencies),
  fields,
});

export const sectionOf = (manifest: Manifest, name: string): Section | undefined =>
  SECTIONS.find((section) => manifest[section].has(name));

/**
 * The peers of a manifest or of a lockfile entry. A name that is only in the meta accepts any
 * version.
 */
export function wantedPeers(
  { peerDependencies, peerDependenciesMeta }: Fields,
  sources?: RangeSources,
): Wanted[] {
  if (!peerDependencies && !peerDependenciesMeta) return [];
  const ranges = stringMap(peerDependencies);
  const optional = Object.entries(fieldsOf(peerDependenciesMeta)).flatMap(([name, meta]) =>
    isTrue(fieldsOf(meta).optional) ? name : [],
  );
  for (const name of optional) if (!ranges.has(name)) ranges.set(name, '*');
  const flagged = new Set(optional);
  return Array.from(ranges, ([name, text]) => {
    const split = splitOptional(text);
    return {
      name,
      range: expandRange(name, split.range, sources),
      optional: split.optional || flagged.has(name),
    };
  });
}

/** No manager could resolve `optional:` as a dependency, and their own errors would not say why. */
export function refuseMisplacedOptional(where: string, fields: Fields): void {
  for (const section of SECTIONS) {
    for (const [name, text] of stringMap(fields[section])) {
      const { range, optional } = splitOptional(text);
      if (!optional) continue;
      throw new Refusal(
        `${where} has "${name}": "${text}" in ${section}, but "optional:" belongs in peerDependencies only.\n` +
          `Move it there, or put "${name}": "${range}" in optionalDependencies if you want it installed where possible.`,
      );
    }
  }
}

/** The manager that a root manifest names, in `packageManager` or `devEngines`. */
export function pinnedManager(manifest: Fields): {
  name?: string;
  major?: number;
  /** Set only by an exact pin. */
  version?: string;
} {
  const engine = fieldsOf([fieldsOf(manifest.devEngines).packageManager].flat()[0]);
  const pin =
    stringOf(manifest.packageManager) ??
    `${stringOf(engine.name) ?? ''}@${stringOf(engine.version) ?? ''}`;
  const [, name, major] = /^(\w+)(?:@\D*(\d+))?/.exec(pin) ?? [];
  const version = /^\w+@(\d+\.\d+\.\d+)/.exec(pin)?.[1];
  return { name, major: major ? Number(major) : undefined, version };
}
