// npm's overrides replace peer ranges too, but its lockfile keeps the published ones. The rules
// form a tree, and which of them apply to a package depends on the way down to it.
import type { Held, Workspace } from '../../shared/graph/graph';
import { type Manifest, SECTIONS, type Wanted, toManifest } from '../../shared/graph/manifest';
import { type Entries, locatorAt } from '../../shared/layout/entries';
import type { Reading } from '../../shared/layout/read-tree';
import { isRange } from '../../shared/ranges/fits';
import { overlaps } from '../../shared/ranges/overlap';
import { parseSpec } from '../../shared/ranges/specs';
import {
  type Fields,
  fieldsOf,
  groupBy,
  own,
  stringMap,
  stringOf,
} from '../../shared/text/collections';
import { splitSpec } from '../../shared/text/words';

const rangeIn = (spec: string) => parseSpec(spec)?.range ?? spec;

class OverrideRule {
  private readonly name: string;
  private readonly selector: string;
  private readonly value: string;
  private readonly children: OverrideRule[];

  constructor(
    written: unknown,
    private readonly root: Manifest,
    private readonly key = '',
    private readonly parent?: OverrideRule,
  ) {
    const { '.': itself, ...below } =
      typeof written === 'string' ? { '.': written } : fieldsOf(written);
    const { name, range } = splitSpec(key);
    this.name = name;
    this.selector = range || '*';
    this.value = itself === '' ? '*' : (stringOf(itself) ?? this.selector);
    this.children = Object.entries(below).map(
      ([child, rule]) => new OverrideRule(rule, root, child, this),
    );
  }

  isWithin(other: OverrideRule): boolean {
    return this.parent !== undefined && (this.parent === other || this.parent.isWithin(other));
  }

  /** The nearest rules first. A nearer one hides another with the same key. */
  private inForce(): OverrideRule[] {
    const all = [...this.children, ...(this.parent ? [this, ...this.parent.inForce()] : [])];
    return groupBy(all, ({ key }) => key).map(([nearest]) => nearest);
  }

  /** The rule for a dependency or a peer of a package that is under this rule. */
  following(name: string, spec: string): OverrideRule {
    if (!this.parent && this.children.length === 0) return this;
    const range = rangeIn(spec);
    const selects = ({ selector }: OverrideRule) =>
      selector === '*' || !isRange(range) || overlaps([range, selector]).length > 0;
    return this.inForce().find((rule) => rule.name === name && selects(rule)) ?? this;
  }

  /** The peer with the range that npm holds it to. */
  apply(peer: Wanted): Held {
    const { name, value } = this.following(peer.name, peer.range);
    if (name !== peer.name || value === '*') return peer;
    const { dependencies, devDependencies, optionalDependencies, fields } = this.root;
    const sections = [
      devDependencies,
      optionalDependencies,
      dependencies,
      stringMap(fields.peerDependencies),
    ];
    const spec = value.startsWith('$')
      ? sections.find((section) => section.has(value.slice(1)))?.get(value.slice(1))
      : value;
    if (spec === undefined) return peer;
    // A folder, a tag or a commit is met by whatever npm has put there for it.
    return { ...peer, range: isRange(rangeIn(spec)) ? rangeIn(spec) : '*', published: peer.range };
  }
}

/**
 * The rule that each package of the tree is under. Where ways differ, npm keeps the more specific
 * one.
 */
function rulesByLocation(
  entries: Entries,
  top: OverrideRule,
  workspaces: Workspace[],
): Map<string, OverrideRule> {
  const rules = new Map([['', top]]);
  for (const { path, root } of workspaces)
    if (path !== '.') rules.set(path, top.following(root.name, `file:${path}`));
  const pending = [...rules.keys()];
  for (const location of pending) {
    const entry = entries.get(location) ?? {};
    const edges = [...SECTIONS, 'peerDependencies'].flatMap((section) => [
      ...stringMap(entry[section]),
    ]);
    const locate = locatorAt(entries, location);
    for (const [name, spec] of edges) {
      const target = locate(name);
      const rule = (rules.get(location) ?? top).following(name, spec);
      const known = target === undefined ? undefined : rules.get(target);
      if (target === undefined || (known && !rule.isWithin(known))) continue;
      rules.set(target, rule);
      pending.push(target);
    }
  }
  return rules;
}

/** Overrides replace a peer's range, and `acceptDependencies` gives a second one that will do. */
export function rangesIn(
  entries: Entries,
  rootFields: Fields,
  workspaces: Workspace[],
): Reading['hold'] {
  const top = new OverrideRule(rootFields.overrides, toManifest(rootFields));
  const rules = rootFields.overrides ? rulesByLocation(entries, top, workspaces) : undefined;
  return (location, fields, declared) =>
    declared.map((peer) => {
      const held = rules ? (rules.get(location) ?? top).apply(peer) : peer;
      const accepted = stringOf(own(fieldsOf(fields.acceptDependencies), peer.name));
      return accepted === undefined || !isRange(accepted)
        ? held
        : { ...held, range: `${held.range} || ${accepted || '*'}` };
    });
}
