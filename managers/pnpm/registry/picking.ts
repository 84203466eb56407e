// The releases that pnpm refuses or avoids, by `minimumReleaseAge` and `trustPolicy`, and the end of a
// range that it takes, by `resolutionMode`.
import { type Exemption, type Registry, timeOf } from '../../../shared/io/registry/registry';
import { matchPackages } from '../../../shared/policy/exceptions';
import { fits } from '../../../shared/ranges/fits';
import { isStable } from '../../../shared/ranges/specs';
import {
  type Fields,
  fieldsOf,
  isFalse,
  isTrue,
  stringsOf,
} from '../../../shared/text/collections';

const MINUTE = 60_000;
const DEFAULT_MINUTES = 24 * 60;

const TIMESTAMP = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)$/i;

/** The releases that a setting names, as `name` or `name@range`. */
function namedIn(patterns: string[]): Exemption {
  const isMatch = matchPackages(patterns);
  return (name, version) => isMatch({ package: name, version });
}

/**
 * The moment from which ages are counted. pnpm lists a `referenceTime` even where it ignores it: if
 * it is no whole timestamp, or is over ten minutes ahead.
 */
function presentFor(settings: Fields, version: string): number {
  const written = String(settings['reference-time']);
  const time = fits(version, '>=12.23') && TIMESTAMP.test(written) ? Date.parse(written) : NaN;
  return time <= Date.now() + 10 * MINUTE ? time : Date.now();
}

/** A staged publish outranks a trusted publisher, which outranks provenance alone. */
function trustOf(release: unknown): number {
  const { _npmUser: user, dist } = fieldsOf(release);
  const { approver, trustedPublisher } = fieldsOf(user);
  if (approver) return 3;
  return fieldsOf(fieldsOf(dist).attestations).provenance ? (trustedPublisher ? 2 : 1) : 0;
}

/** Those that have less evidence of their origin than one that was published before them. */
function downgradesIn(document: Fields): Set<string> {
  const releases = Object.entries(fieldsOf(document.versions))
    .map(([version, one]) => ({ version, trust: trustOf(one), time: timeOf(document, version) }))
    .filter(({ time }) => !Number.isNaN(time))
    .sort((a, b) => a.time - b.time || a.trust - b.trust);
  const best = { stable: 0, any: 0 };
  const downgrades = new Set<string>();
  for (const { version, trust } of releases) {
    // A prerelease sets no standard for a release.
    if (trust < (isStable(version) ? best.stable : best.any)) downgrades.add(version);
    best.any = Math.max(best.any, trust);
    if (isStable(version)) best.stable = Math.max(best.stable, trust);
  }
  return downgrades;
}

export function pnpmPicking(settings: Fields, version: string): Registry['pickingFor'] {
  const now = presentFor(settings, version);
  const age = settings['minimum-release-age'];
  const hasDefault = fits(version, '>=11');
  const minutes = fits(version, '>=10.16') ? Number(age ?? (hasDefault ? DEFAULT_MINUTES : 0)) : 0;
  // The default day only makes pnpm prefer an older release. An age that the user has set refuses.
  const strictness = hasDefault ? settings['minimum-release-age-strict'] : true;
  const isStrict = isTrue(strictness) || (age !== undefined && !isFalse(strictness));
  const mayBeYoung = namedIn(stringsOf(settings['minimum-release-age-exclude']));

  // Before 11.22, any minimum age makes pnpm take the highest release, whatever the mode.
  const takesLowestDirect =
    ['lowest-direct', 'time-based'].includes(String(settings['resolution-mode'])) &&
    (minutes === 0 || fits(version, '>=11.22'));

  const checksTrust = fits(version, '>=10.21') && settings['trust-policy'] === 'no-downgrade';
  const isTrusted = namedIn(stringsOf(settings['trust-policy-exclude']));
  const trustedBefore = now - Number(settings['trust-policy-ignore-after'] ?? Infinity) * MINUTE;

  return (name, document) => {
    const downgrades = checksTrust ? downgradesIn(document) : new Set();
    // The short form of a document has no dates at all, and pnpm keeps it only if none matters.
    const hasDates = Object.keys(fieldsOf(document.time)).some((key) => /^\d/.test(key));
    return {
      prefersLatest: true,
      takesLowestDirect,
      objectionTo(release) {
        const time = timeOf(document, release);
        if (downgrades.has(release) && time > trustedBefore && !isTrusted(name, release))
          return 'less trusted';
        const isUndated = Number.isNaN(time) && hasDates;
        const isYoung = minutes > 0 && (isUndated || time > now - minutes * MINUTE);
        if (!isYoung || mayBeYoung(name, release)) return undefined;
        if (!isStrict) return 'fresh';
        return isUndated ? 'undated' : 'too young';
      },
    };
  };
}
