// `upgrade` and `fix` in generated monorepos. `npm run worlds` tries many more of them.
import { expect, test } from 'vitest';
import { tryWorld } from '../support/generated/promises.mjs';

/** Each manager gets other worlds, among them one for `fix`, and one that is blocked. */
const SEEDS = { pnpm12: [1, 3, 10, 12], bun: [2, 5, 16], npm: [11, 12], yarn4: [10, 13, 20] };

for (const [manager, seeds] of Object.entries(SEEDS)) {
  const tags = manager === 'bun' ? [] : ['rest'];
  test.concurrent(
    `plans keep their promises in generated projects [${manager}]`,
    { tags },
    async () => {
      const kinds = [];
      for (const seed of seeds) kinds.push(...(await tryWorld(manager, seed)));
      expect(kinds).toEqual(expect.arrayContaining(['as previewed', 'accept', 'fixed']));
    },
  );
}
