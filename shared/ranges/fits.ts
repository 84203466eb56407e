// The one place that decides whether a version fits a range. The run-time checks bundle it, so it
// imports little.
import type { Range, SemVer, parse } from 'semver';
import { ensure } from '../text/collections';
import { inSpans, simpleSpans, simpleVersion } from './spans';

const OPTIONAL = 'optional:';
const parsed = new Map<string, Range | undefined>();
const versions = new Map<string, SemVer | null>();
const simple = new Map<string, ReturnType<typeof simpleSpans>>();

export function splitOptional(text: string): { range: string; optional: boolean } {
  if (!text.startsWith(OPTIONAL)) return { range: text, optional: false };
  return { range: text.slice(OPTIONAL.length).trim() || '*', optional: true };
}

export function parseRange(text: string): Range | undefined {
  if (!parsed.has(text)) {
    try {
      parsed.set(text, new (require('semver/classes/range') as typeof Range)(text));
    } catch {
      parsed.set(text, undefined);
    }
  }
  return parsed.get(text);
}

export const parseVersion = (text: string): SemVer | null =>
  ensure(versions, text, () =>
    (require('semver/functions/parse') as typeof parse)(text, { loose: true }),
  );

const spansOf = (range: string) => ensure(simple, range, () => simpleSpans(range));

export const isRange = (text: string): boolean =>
  spansOf(text) !== undefined || parseRange(text) !== undefined;

/**
 * A prerelease fits if it, or its release, satisfies the range. Nothing fits a range that cannot be
 * read.
 */
export function fits(version: string, range: string): boolean {
  const spans = spansOf(range);
  const known = spans && simpleVersion(version);
  if (known && (version === range || inSpans(known.release, spans))) return true;
  if (known && !known.isPrerelease) return false;

  const wanted = parseRange(range);
  const found = parseVersion(version);
  if (!wanted || !found) return false;
  return (
    wanted.test(found.version) ||
    (found.prerelease.length > 0 && wanted.test(`${found.major}.${found.minor}.${found.patch}`))
  );
}

export interface RangeSources {
  workspaceVersion?: (name: string) => string | undefined;
  catalogEntry?: (catalog: string, name: string) => string | undefined;
}

/**
 * Turns `catalog:`, `workspace:` and `npm:` into the range that publishing would write. Other text
 * is returned as it is.
 */
export function expandRange(name: string, text: string, sources: RangeSources = {}): string {
  if (!text.includes(':')) return text;
  const spec = text.startsWith('catalog:')
    ? (sources.catalogEntry?.(catalogName(text), name) ?? text)
    : text;
  return spec.includes(':')
    ? spec
        .split('||')
        .map((part) => expandPart(name, part.trim(), sources))
        .join(' || ')
    : spec;
}

function expandPart(name: string, part: string, { workspaceVersion }: RangeSources): string {
  const [, protocol, rest = ''] = /^(workspace|npm):(.*)$/s.exec(part) ?? [];
  if (!protocol) return part;
  const at = rest.indexOf('@', 1);
  const range = rest.slice(at + 1);
  if (protocol === 'workspace' && ['*', '^', '~', ''].includes(range)) {
    const version = workspaceVersion?.(at > 0 ? rest.slice(0, at) : name);
    return version ? range.replace('*', '') + version : '*';
  }
  // Without an `@`, what is not a range is a package name or a workspace's path, which says nothing
  // of versions.
  return at > 0 || isRange(range) ? range : '*';
}

export const catalogName = (spec: string): string =>
  spec.slice('catalog:'.length).trim() || 'default';
