// `upgrade` and `fix` in generated monorepos. `npm run worlds` tries many more of them.
import { expect, test } from 'vitest';
import { tryWorld } from '../support/generated/promises.mjs';

/** Each manager gets other worlds, among them one for `fix`, and one that is blocked. */
const SEEDS = { pnpm12: [1, 2, 3, 4], bun: [5, 6, 7, 8], npm: [10, 16], yarn4: [9, 16] };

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
