// What pnpm's `overrides`, `packageExtensions` and `peerDependencyRules` mean for a package.
import { type Fields, fieldsOf, stringMap, stringsOf } from '../shared/collections';
import type { Manifest } from '../shared/manifest';
import { type Exception, splitSpec } from '../shared/policy/exceptions';
import { fits } from '../shared/ranges';
import type { Config } from './config';

/** Splits "parent@range>name@range". A `>` that follows a space, `|` or `@` belongs to a range. */
function splitSelector(selector: string): { parent?: string; child: string } {
  const arrow = selector.search(/[^ |@]>/) + 1;
  return arrow > 0 ? { parent: selector.slice(0, arrow), child: selector.slice(arrow + 1) } : { child: selector };
}

function selects(selector: string, { name, version = '' }: Manifest): boolean {
  const spec = splitSpec(selector);
  return spec.name === name && (!spec.range || spec.range === '*' || fits(version, spec.range));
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
      this.byName.set(name, [...(this.byName.get(name) ?? []), { parent, value, range, peerOnly: selector.endsWith(':peer') }]);
    }
  }

  /** Those that may apply to the manifest's dependency or peer `name`, the more specific first. */
  for(manifest: Manifest, name: string): Override[] {
    const matching = this.byName.get(name)?.filter(({ parent }) => !parent || selects(parent, manifest)) ?? [];
    return matching.sort((a, b) => Number(!a.parent) - Number(!b.parent) || Number(b.peerOnly) - Number(a.peerOnly));
  }
}

/** The manifest's fields with the project's package extensions under them. */
export function extended(manifest: Manifest, extensions: Fields): Fields {
  let { fields } = manifest;
  for (const selector of Object.keys(extensions).filter((one) => selects(one, manifest))) {
    for (const [section, entries] of Object.entries(fieldsOf(extensions[selector])))
      fields = { ...fields, [section]: { ...fieldsOf(entries), ...fieldsOf(fields[section]) } };
  }
  return fields;
}

export function peerRuleExceptions(config: Config): Exception[] {
  const { ignoreMissing, allowAny, allowedVersions } = fieldsOf(config.get('peerDependencyRules'));
  const accepting = (setting: string, selectors: Partial<Exception>): Exception => ({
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
