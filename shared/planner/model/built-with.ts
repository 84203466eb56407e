// Frameworks that work with fewer releases of a peer than their ranges say.
import { peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import type { Release } from '../fetching/releases';

interface Facts {
  peer: string;
  /** The release of the peer that this one was built with. */
  versionIn(release: Release): string | undefined;
  /** The releases of the peer that it runs with, if that is not all in its range. */
  runsWith(release: Release, built: string): string | undefined;
  /** What happens with any other, as a sentence. */
  otherwise: string;
  /** A peer that moves takes that very release, even where others would run. */
  isPinned?: boolean;
}

const lowestIn = (range = '') =>
  range && isRange(range) ? overlaps([range])[0]?.lowest : undefined;

export const BUILT_WITH = new Map<string, Facts>(
  Object.entries({
    // https://react.dev/warnings/version-mismatch. The renderers of 0.83 no longer compare.
    'react-native': {
      peer: 'react',
      versionIn: (release) => lowestIn(peerNamed(release, 'react')?.range),
      runsWith: ({ version }, built) => (fits(version, '>=0.78 <0.83') ? built : undefined),
      otherwise:
        'React Native 0.78 to 0.82 throws with any react but the one that it was built with.',
      isPinned: true,
    },
    // https://docs.expo.dev/versions/latest/. An older one is for `expo install --fix` to raise.
    expo: {
      peer: 'react-native',
      versionIn: ({ devDependencies }) => lowestIn(devDependencies?.get('react-native')),
      runsWith: (_, built) => `<=${built.replace(/\.\d+$/, '')}`,
      otherwise: 'An Expo SDK is made for one React Native, whatever its range says.',
    },
  } satisfies Record<string, Facts>),
);

/** The release of its peer that a framework was built with, and the range that it runs with. */
export function builtWith(name: string, release: Release) {
  const facts = BUILT_WITH.get(name);
  const version = facts?.versionIn(release);
  if (!facts || !version || version === '0.0.0') return undefined;
  return { ...facts, version, range: facts.runsWith(release, version) };
}
