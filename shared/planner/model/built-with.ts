// Frameworks that work with fewer releases of a peer than their ranges say.

/**
 * Each was built with the first release in its range for the peer. With a peer in the range `throws`,
 * it works with no other.
 */
export const BUILT_WITH = new Map([
  // https://react.dev/warnings/version-mismatch
  ['react-native', { peer: 'react', throws: '>=19' }],
]);
