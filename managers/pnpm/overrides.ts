// What pnpm's `overrides`, `packageExtensions` and `peerDependencyRules` mean for a package.
import { selects } from '../../shared/graph/extensions';
import type { Allowance } from '../../shared/graph/graph';
import type { Manifest, Wanted } from '../../shared/graph/manifest';
import { type RangeSources, expandRange, fits, isRange } from '../../shared/ranges/fits';
import { overlaps } from '../../shared/ranges/overlap';
import { fieldsOf, stringMap, stringsOf } from '../../shared/text/collections';
import { splitSpec } from '../../shared/text/words';
import type { Config } from './config';

/** Splits "parent@range>name@range". A `>` that follows a space, `|` or `@` belongs to a range. */
function splitSelector(selector: string): { parent?: string; child: string } {
  const arrow = selector.search(/[^ |@]>/) + 1;
  return arrow > 0
    ? { parent: selector.slice(0, arrow), child: selector.slice(arrow + 1) }
    : { child: selector };
}

export interface Override {
  parent?: string;
  value: string;
  /** It applies only where the declared range meets this one. */
  range?: string;
  /** pnpm 12: the selector ends in ":peer". */
  peerOnly: boolean;
}

export class Overrides {
  private readonly byName = new Map<string, Override[]>();

  constructor(overrides: unknown) {
    for (const [selector, value] of stringMap(overrides)) {
      const { parent, child } = splitSelector(selector.replace(/:peer$/, ''));
      const { name, range } = splitSpec(child);
      this.byName.set(name, [
        ...(this.byName.get(name) ?? []),
        { parent, value, range, peerOnly: selector.endsWith(':peer') },
      ]);
    }
  }

  /** The one that pnpm applies where the manifest gives `name` this range. */
  pick(manifest: Manifest, name: string, declared: string): Override | undefined {
    const applies = ({ range, value }: Override) => {
      // "name@" converges: it replaces only a range that takes its version anyway.
      if (range === '') return isRange(declared) && fits(value, declared);
      return (
        !range ||
        range === declared ||
        (isRange(declared) && overlaps([range, declared]).length > 0)
      );
    };
    const [first, ...others] = this.for(manifest, name).filter(applies);
    const rivals = others.filter(
      ({ parent, peerOnly, range }) =>
        !parent === !first?.parent && peerOnly === first?.peerOnly && range !== '',
    );
    const isWithin = (narrow = '*', broad = '*') =>
      JSON.stringify(overlaps([narrow, broad])) === JSON.stringify(overlaps([narrow]));
    return rivals.reduce(
      (best, next) =>
        isWithin(next.range, best?.range) && !isWithin(best?.range, next.range) ? next : best,
      first,
    );
  }

  /** Those that may apply to the manifest's dependency or peer `name`, the more specific first. */
  for(manifest: Manifest, name: string): Override[] {
    const matching =
      this.byName.get(name)?.filter(({ parent }) => !parent || selects(parent, manifest)) ?? [];
    return matching.sort(
      (a, b) =>
        Number(a.range === '') - Number(b.range === '') ||
        Number(!a.parent) - Number(!b.parent) ||
        Number(b.peerOnly) - Number(a.peerOnly),
    );
  }
}

/** A package's peers as the overrides rewrite them. */
export const overridden = (
  manifest: Manifest,
  peers: Wanted[],
  overrides: Overrides,
  sources?: RangeSources,
): Wanted[] =>
  peers.flatMap((peer) => {
    const override = overrides.pick(manifest, peer.name, peer.range);
    if (!override) return peer;
    if (override.value === '-') return [];
    const range = expandRange(peer.name, override.value, sources);
    return isRange(range) ? { ...peer, range } : peer;
  });

export function peerRuleExceptions(config: Config): Allowance[] {
  const { ignoreMissing, allowAny, allowedVersions } = fieldsOf(config.get('peerDependencyRules'));
  const accepting = (
    setting: string,
    selectors: Omit<Allowance, 'level' | 'reason'>,
  ): Allowance => ({
    ...selectors,
    level: 'off',
    reason: `pnpm's peerDependencyRules.${setting}`,
  });
  return [
    accepting('ignoreMissing', { rule: 'missing', peer: stringsOf(ignoreMissing) }),
    accepting('allowAny', { rule: 'incompatible', peer: stringsOf(allowAny) }),
    ...Array.from(stringMap(allowedVersions), ([selector, found]) => {
      const { parent, child } = splitSelector(selector);
      return accepting('allowedVersions', {
        rule: 'incompatible',
        peer: [splitSpec(child).name],
        package: parent ? [parent] : undefined,
        found,
      });
    }),
  ].filter(({ peer }) => peer?.length);
}
