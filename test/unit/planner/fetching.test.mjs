// The rounds in which the planner gets its listings.
import { expect, test } from 'vitest';
import { pickIn, toListing } from '../../../shared/planner/fetching/releases';
import { Source } from '../../../shared/planner/fetching/source';
import { planUpgrade } from '../../../shared/planner/wishes/upgrade';
import { example } from '../../support/planner/examples.mjs';
import { listingOf, modelFor } from '../../support/planner/product.mjs';

function sourceOf(answer) {
  const fetched = [];
  const fetch = async (name) => (fetched.push(name), answer(name));
  return {
    fetched,
    source: new Source({ atHand: (name) => (name === 'own' ? toListing({}) : undefined), fetch }),
  };
}

test('each package is fetched once, even if it gets no answer, and one at hand never', async () => {
  const { source, fetched } = sourceOf((name) => (name === 'gone' ? undefined : toListing({})));
  const plan = await source.run(() =>
    ['gone', 'there', 'own', 'gone'].map((name) => Boolean(source.listingOf(name))),
  );
  expect([plan, fetched]).toEqual([
    [false, true, true, false],
    ['gone', 'there'],
  ]);
});

test('a result is worked out again only if it lacked a listing, itself or through another result', async () => {
  const { source } = sourceOf(() => toListing({}));
  const memo = source.memo();
  const worked = [];
  const get = (key, work) => memo.get(key, () => (worked.push(key), work()));
  const inner = () => get('inner', () => Boolean(source.listingOf('late')));
  const planner = () => [get('sure', () => undefined), inner(), get('outer', inner)];
  expect(await source.run(planner)).toEqual([undefined, true, true]);
  await source.run(planner);
  expect(worked).toEqual(['sure', 'inner', 'outer', 'inner', 'outer']);
});

test('an interrupt ends the rounds', async () => {
  const control = new AbortController();
  const { source } = sourceOf(() => control.abort(new Error('interrupted')));
  await expect(source.run(() => source.listingOf('any'), control.signal)).rejects.toThrow(
    'interrupted',
  );
});

async function planned(packages) {
  const world = example(packages, 'host 1.0.0, kit 1.0.0, idle 1.0.0');
  const { source, fetched } = sourceOf((name) => listingOf(world, name));
  const model = modelFor(world, source);
  let runs = 0;
  await source.run(() => (runs++, planUpgrade(model, { specs: ['host@2'], workspaces: [] })));
  return { runs, fetched };
}
const BASE = {
  'host@1.0.0,2.0.0': '',
  'idle@1.0.0': { uses: 'plain 1.0.0' },
  'plain@1.0.0,2.0.0': '',
  'kit@1.0.0': 'host ^1',
};

test('a longer chain of new dependencies costs no further run', async () => {
  const chain = (length) =>
    Object.fromEntries(
      Array.from({ length }, (_, at) => [
        `link${at}@1.0.0`,
        at + 1 < length ? { uses: `link${at + 1} 1.0.0` } : '',
      ]),
    );
  const packages = { ...BASE, 'kit@2.0.0': { uses: 'link0 1.0.0' } };
  const [short, long] = [
    await planned({ ...packages, ...chain(1) }),
    await planned({ ...packages, ...chain(6) }),
  ];
  expect([long.runs, long.fetched.includes('link5')]).toEqual([short.runs, true]);
});

test('nothing is fetched below a release that fails on its own peers, or that has never had any', async () => {
  const { fetched } = await planned({
    ...BASE,
    'kit@2.0.0': { wants: 'host ^1', uses: 'doomed 1.0.0' },
    'kit@3.0.0': { uses: 'middle 1.0.0' },
    'middle@1.0.0': { uses: 'plain ^2.0.0' },
  });
  expect([
    fetched.includes('middle'),
    fetched.includes('doomed'),
    fetched.includes('plain'),
  ]).toEqual([true, false, false]);
});

test('a listing is in order whatever the document, and has only true versions', () => {
  const versions = Object.fromEntries(
    ['1.10.0', '2.0.0-rc.2', '1.2.0', 'nonsense', '2.0.0-rc.1'].map((version) => [version, {}]),
  );
  const listing = toListing({ versions, 'dist-tags': { old: '1.2.0' } });
  expect([listing.stable.map(({ version }) => version), listing.byVersion.size]).toEqual([
    ['1.2.0', '1.10.0'],
    4,
  ]);
  const picks = ['^1', 'old', '^2', '^2.0.0-rc.1'].map((range) => pickIn(listing, range)?.version);
  expect(picks).toEqual(['1.10.0', '1.2.0', undefined, '2.0.0-rc.2']);
});
