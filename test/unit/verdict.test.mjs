// The rules, and what the policy makes of their findings.
import { describe, expect, test } from 'vitest';
import { inheritedFindings } from '../../shared/policy/verdict';
import { renderNotice } from '../../shared/report/text';
import { judge } from '../../shared/policy/verdict';
import { BROKEN, findingsOf, graphOf, reportOf, termsOf } from '../support/graphs.mjs';

const brokenIn = (path, version = '1.0.0', host = '2.0.0') =>
  graphOf(
    { [path]: { uses: { host, '@ui/plug': `${version}(host@${host})` } } },
    {
      [`host@${host}`]: {},
      [`@ui/plug@${version}(host@${host})`]: { wants: { host: '^1.0.0' }, uses: { host } },
    },
  );

describe('exceptions', () => {
  test.each([
    [{}, true],
    [{ peer: 'ho*' }, true],
    [{ peer: 'hos' }, false],
    [{ package: '*' }, true],
    [{ package: '@ui/*@^1' }, true],
    [{ package: '@ui/plug@^2' }, false],
    [{ package: ['other', '@ui/plug'] }, true],
    [{ package: ['*', '!@ui/*'] }, false],
    [{ workspace: 'apps/*' }, true],
    [{ workspace: './apps/web/' }, true],
    [{ workspace: 'apps\\web' }, true],
    [{ workspace: 'web' }, true],
    [{ workspace: '.' }, false],
    [{ workspace: '!apps/web' }, false],
    [{ workspace: ['apps/*', '!web'] }, false],
    [{ rule: 'missing' }, false],
    [{ found: '^2' }, true],
    [{ found: '^3' }, false],
    [{ optional: false }, true],
    [{ optional: true }, false],
  ])('%j accepts: %s', async (selectors, accepts) => {
    const { ok, findings, accepted } = reportOf(await brokenIn('apps/web'), {
      exceptions: [{ ...selectors, reason: 'why' }],
    });
    expect([ok, accepted.map(({ reason }) => reason)]).toEqual([accepts, accepts ? ['why'] : []]);
    expect(findings.map(({ rule }) => rule)).toEqual(
      accepts ? [] : ['incompatible', 'unused-exception'],
    );
  });

  test('the last match wins, and the one that it shadows is not unused', async () => {
    const exceptions = [
      { reason: 'all' },
      { peer: 'host', level: 'error', reason: 'but not host' },
    ];
    expect(reportOf(await graphOf(...BROKEN), { exceptions }).findings).toMatchObject([
      { level: 'error', reason: 'but not host' },
    ]);
  });

  test.each([
    ['2030-06-29', true, false],
    ['2030-06-28', true, true],
    ['2030-06-15', true, true],
    ['2030-06-14', false, false],
  ])(
    'expiring on %s, on the 15th it passes: %s, and is announced: %s',
    async (expires, passes, announced) => {
      const graph = await graphOf(...BROKEN);
      const policy = { exceptions: [{ peer: 'host', expires, reason: 'r' }] };
      const verdict = judge(graph, termsOf(policy));
      expect([verdict.ok, renderNotice(verdict).includes(`expires on ${expires}`)]).toEqual([
        passes,
        announced,
      ]);
      expect(reportOf(graph, policy).findings.map(({ expired }) => expired)).toEqual(
        passes ? [] : [expires],
      );
    },
  );

  test('one that names a rule turns it on where it matches', async () => {
    const pinned = { peerDependencies: { host: '1.0.0' } };
    const graph = await graphOf({ 'apps/a': pinned, 'libs/b': pinned }, {});
    expect(
      findingsOf(graph, {
        exceptions: [{ rule: 'narrow-range', workspace: 'libs/*', level: 'error', reason: 'r' }],
      }),
    ).toEqual(['narrow-range libs/b b>host -']);
  });

  test('one for an ignored peer is not unused', async () => {
    expect(
      findingsOf(
        await graphOf(...BROKEN),
        { exceptions: [{ peer: 'host', level: 'warn', reason: 'r' }] },
        { ignoredPeers: ['host'] },
      ),
    ).toEqual([]);
  });
});

test('without a policy, or with the switch, errors are warnings', async () => {
  const graph = await graphOf(...BROKEN);
  for (const terms of [[null], [{}, { warnOnly: true }]])
    expect(reportOf(graph, ...terms)).toMatchObject({ ok: true, findings: [{ level: 'warn' }] });
});

describe('a baseline entry', () => {
  test.each([
    ['survives a new major of the package', ['apps/web', '5.0.0'], true],
    ['survives a new minor of the provider', ['apps/web', '1.0.0', '2.9.0'], true],
    ['does not survive a new major of the provider', ['apps/web', '1.0.0', '3.0.0'], false],
    ['does not cover another workspace', ['apps/admin'], false],
  ])('%s', async (_, later, ok) => {
    const baseline = inheritedFindings(await brokenIn('apps/web'), termsOf());
    const verdict = judge(await brokenIn(...later), termsOf({}, { baseline }));
    expect([verdict.ok, verdict.repaired.length]).toEqual([ok, ok ? 0 : 1]);
  });

  test('is not made for what an exception lowers, which would outlive its expiry', async () => {
    expect(
      inheritedFindings(
        await graphOf(...BROKEN),
        termsOf({ exceptions: [{ level: 'warn', reason: 'r' }] }),
      ),
    ).toEqual([]);
  });
});

describe('rules', () => {
  const hosts = { 'host@1.0.0': {}, 'host@2.0.0': {} };

  test('duplicate: lists each copy, also through a consumed workspace', async () => {
    const graph = await graphOf(
      {
        'libs/lib': { uses: { host: '1.0.0' } },
        'apps/web': { uses: { host: '2.0.0', lib: 'link:../../libs/lib' } },
      },
      hosts,
    );
    const copies = [
      { version: '1.0.0', path: ['lib@1.0.0', 'host@1.0.0'] },
      { version: '2.0.0', path: ['host@2.0.0'] },
    ];
    expect(reportOf(graph, { singletons: ['ho*'] }).findings).toMatchObject([
      { rule: 'duplicate', workspace: 'apps/web', peer: 'host', copies },
    ]);
  });

  test("duplicate: a consumed workspace's dev copy is not the consumer's", async () => {
    const lib = { uses: { host: '1.0.0' }, dependencies: {}, devDependencies: { host: '1.0.0' } };
    const graph = await graphOf(
      { 'libs/lib': lib, 'apps/web': { uses: { host: '2.0.0', lib: 'link:../../libs/lib' } } },
      hosts,
    );
    expect(findingsOf(graph, { singletons: ['host'] })).toEqual([]);
  });

  test('duplicate: one version split by its peers', async () => {
    const store = (host) => ({ wants: { host: '*' }, uses: { host } });
    const graph = await graphOf(
      { '.': { uses: { host: '2.0.0', store: '1.0.0(host@2.0.0)', island: '1.0.0' } } },
      {
        ...hosts,
        'store@1.0.0(host@1.0.0)': store('1.0.0'),
        'store@1.0.0(host@2.0.0)': store('2.0.0'),
        'island@1.0.0': { uses: { host: '1.0.0', store: '1.0.0(host@1.0.0)' } },
      },
    );
    expect(reportOf(graph, { singletons: ['store'] }).findings).toMatchObject([
      { rule: 'duplicate', fix: expect.stringContaining('differ in their own peers') },
    ]);
  });

  test('dev-mismatch, invalid-range and narrow-range read the workspace', async () => {
    const peerDependencies = {
      host: '^1.0.0',
      odd: 'whatever',
      pinned: '=1.2.3',
      either: '1.0.0 || 2.0.0',
      root: 'workspace:*',
    };
    const graph = await graphOf(
      {
        'libs/lib': {
          uses: { host: '2.0.0' },
          dependencies: {},
          devDependencies: { host: '2.0.0' },
          peerDependencies,
        },
      },
      hosts,
    );
    expect(findingsOf(graph, { rules: { 'narrow-range': 'warn' } })).toEqual([
      'invalid-range libs/lib lib>odd -',
      'dev-mismatch libs/lib lib>host 2.0.0',
      'narrow-range libs/lib lib>pinned -',
    ]);
  });

  test('undeclared: only where neither the path nor the root declares the peer', async () => {
    const plug = '1.0.0(host@1.0.0)';
    const snapshots = {
      ...hosts,
      [`plug@${plug}`]: { wants: { host: '*' }, uses: { host: '1.0.0' } },
      'kit@1.0.0': { uses: { host: '1.0.0', plug } },
    };
    const workspaces = {
      'apps/a': { uses: { plug } },
      'apps/b': { uses: { plug, host: '1.0.0' } },
      'apps/c': { uses: { kit: '1.0.0' } },
    };
    const policy = { rules: { undeclared: 'error' } };
    expect(findingsOf(await graphOf(workspaces, snapshots), policy)).toEqual([
      'undeclared apps/a plug>host 1.0.0',
    ]);
    expect(
      findingsOf(
        await graphOf({ ...workspaces, '.': { uses: { host: '1.0.0' } } }, snapshots),
        policy,
      ),
    ).toEqual([]);
  });
});
