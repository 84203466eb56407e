// Random graphs, beside a checker that is too simple to be wrong.
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { pnpmDialect } from '../../managers/pnpm/dialect';
import { inheritedFindings } from '../../shared/policy/verdict';
import { createInstance, createWorkspace, offering } from '../../shared/graph/graph';
import { toManifest } from '../../shared/graph/manifest';
import { parseBaseline, toBaseline } from '../../shared/policy/baseline';
import { reportOf, termsOf } from '../support/graphs.mjs';
import { brief } from '../support/project.mjs';

const SIZE = 12;
const NAMES = ['a', 'b', 'c', 'constructor', '__proto__'];
const index = fc.nat(SIZE - 1);
const peer = fc.record({ provider: fc.option(index), name: fc.constantFrom(...NAMES) });
const shapes = fc.record({
  nodes: fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      major: fc.integer({ min: 1, max: 3 }),
      uses: fc.array(index, { maxLength: 3 }),
      peers: fc.array(peer, { maxLength: 2 }),
    }),
    { minLength: SIZE, maxLength: SIZE },
  ),
  workspaces: fc.array(fc.array(index, { maxLength: 3 }), { minLength: 1, maxLength: 4 }),
  inheritsPeers: fc.boolean(),
});

/** As in a registry, what a package wants of a peer is settled by its name and version. */
const wantedBy = ({ name, version }, peerName) => ({
  range: `^${((name.length + peerName.length) % 3) + 1}`,
  optional: version.startsWith('3'),
});

/** `order` rearranges every list, which must change nothing. */
function build({ nodes, workspaces, inheritsPeers }, order = (items) => items) {
  const instances = nodes.map(({ name, major }) => createInstance(name, `${major}.0.0`));
  const byName = (uses) =>
    new Map(order([...new Map(uses.map((at) => [instances[at].name, instances[at]]))]));
  for (const [at, { uses, peers }] of nodes.entries()) {
    const instance = instances[at];
    instance.folder = { content: instance, modules: new Map() };
    const providers = new Map(
      peers.map(({ name, provider }) => [instances[provider]?.name ?? name, instances[provider]]),
    );
    instance.peers = order([...providers]).map(([name, provider]) =>
      offering({ name, ...wantedBy(instance, name) }, provider),
    );
    instance.dependencies = byName(uses.filter((used) => !providers.has(instances[used].name)));
  }
  const members = workspaces.map((uses, at) => {
    const workspace = createWorkspace(`w${at}`, toManifest({ name: `w${at}` }));
    workspace.root.dependencies = byName(uses);
    return workspace;
  });
  const settings = {
    overrides: { file: 'f', keys: ['overrides'], entries: new Map() },
    catalogs: new Map(),
    extensions: { file: 'f', keys: ['extensions'] },
  };
  return {
    dialect: { ...pnpmDialect(true, { command: 'peer-policy' }), inheritsPeers },
    settings,
    workspaces: order(members),
    instances: order(instances),
    exceptions: [],
    partial: false,
  };
}

/** Walks down from every workspace, and returns the length of the shortest path to each problem. */
function naive({ workspaces, dialect }) {
  const problems = {};
  for (const { path: workspace, root } of workspaces) {
    const depths = new Map([[root, 0]]);
    for (const [instance, depth] of depths) {
      const providers = dialect.inheritsPeers
        ? instance.peers.flatMap(({ provider }) => provider ?? [])
        : [];
      for (const next of [...instance.dependencies.values(), ...providers])
        if (!depths.has(next)) depths.set(next, depth + 1);
      for (const { name, range, optional, provider } of instance.peers) {
        const rule = provider
          ? !semver.satisfies(provider.version, range) && 'incompatible'
          : !optional && 'missing';
        if (rule)
          problems[
            `${brief({ rule, workspace, package: instance.name, peer: name, found: provider?.version })} ${instance.version}`
          ] ??= depth;
      }
    }
    // Node loads a peer's copy whether or not the manager blames the workspace for its problems.
    const loaded = new Set([root]);
    for (const { dependencies, peers } of loaded)
      for (const next of [...dependencies.values(), ...peers.flatMap((one) => one.provider ?? [])])
        loaded.add(next);
    const copies = [...loaded].filter(({ name }) => name === 'a');
    if (copies.length > 1) problems[`duplicate ${workspace} a>a - null`] = copies.length;
  }
  return problems;
}

const policy = { singletons: ['a'] };
const holds = (property, seed) => fc.assert(fc.property(shapes, property), { seed, numRuns: 400 });

test('the findings are those of a naive checker, each once, with a shortest path', () => {
  holds((shape) => {
    const { findings } = reportOf(build(shape), policy);
    const ours = findings.map((finding) => [
      `${brief(finding)} ${finding.version}`,
      finding.copies?.length ?? finding.path.length,
    ]);
    expect(ours.toSorted()).toEqual(Object.entries(naive(build(shape))).sort());
  }, 1);
});

test('the verdict does not depend on order', () => {
  holds((shape) => {
    const withoutAdvice = ({ findings }) => findings.map((finding) => ({ ...finding, fix: '' }));
    expect(
      withoutAdvice(
        reportOf(
          build(shape, (items) => items.toReversed()),
          policy,
        ),
      ),
    ).toEqual(withoutAdvice(reportOf(build(shape), policy)));
  }, 2);
});

test('a fresh baseline always passes, with nothing left over', () => {
  holds((shape) => {
    const entries = inheritedFindings(build(shape), termsOf(policy));
    const baseline = parseBaseline(JSON.stringify(toBaseline(entries)));
    expect(reportOf(build(shape), policy, { baseline })).toMatchObject({ ok: true, findings: [] });
  }, 3);
});
