// A world as the product sees it: its verdict, its plans, and the world after a plan's edits.
import { npmDialect } from '../../../managers/npm/dialect';
import { pnpmDialect } from '../../../managers/pnpm/dialect';
import { yarnDialect } from '../../../plugin-yarn/dialect';
import { createInstance, createWorkspace, offering } from '../../../shared/graph/graph';
import { toManifest } from '../../../shared/graph/manifest';
import { WorkspaceLinks, declarePeers } from '../../../shared/graph/workspaces';
import { layOut } from '../../../shared/layout/lay-out';
import { StoreFolder } from '../../../shared/layout/store';
import { seat } from '../../../shared/layout/tree';
import { Adviser } from '../../../shared/planner/advice/advice';
import { toListing } from '../../../shared/planner/fetching/releases';
import { Source } from '../../../shared/planner/fetching/source';
import { causesOf } from '../../../shared/planner/findings/causes';
import { modelOf } from '../../../shared/planner/model/model';
import { LockedProject } from '../../../shared/planner/model/project';
import { findOutdated } from '../../../shared/planner/outdated/outdated';
import { planRepair } from '../../../shared/planner/wishes/fix';
import { planUpgrade } from '../../../shared/planner/wishes/upgrade';
import { inheritedFindings, judge } from '../../../shared/policy/verdict';
import { ensure } from '../../../shared/text/collections';
import { termsOf } from '../graphs.mjs';
import { givenBy, isHoisted, peersOf, providerOf, resolve } from './resolver.mjs';

const SEAT = { command: 'peers', wayTo: (folder) => `./${folder}` };
const DIALECTS = { pnpm: (seat) => pnpmDialect(true, seat), yarn: yarnDialect, npm: npmDialect };
const SETTINGS_FILE = 'settings.yaml';

function settingsOf({ manager, catalog, catalogMode, overrides, installsPeers, patched }) {
  const table = (key, entries = {}) => ({
    file: SETTINGS_FILE,
    keys: [key],
    entries: new Map(Object.entries(entries)),
  });
  const catalogs = new Map([['default', table('catalog', catalog)]]);
  return {
    overrides: table('overrides', overrides),
    catalogs,
    catalogForNew: catalogMode && catalogs.get('default'),
    extensions:
      manager === 'npm' ? undefined : { file: SETTINGS_FILE, keys: ['packageExtensions'] },
    patched: new Set(patched),
    installsPeers,
  };
}

export function graphOf(world) {
  const { places } = resolve(world);
  const byNode = new Map();
  const leaves = new Map();
  for (const node of places.flatMap(({ nodes }) => nodes)) {
    const create = () => ({
      ...createInstance(node.name, node.version),
      hoisted: isHoisted(world, node),
    });
    // The workspaces share a copy of a package that has no peer to tell their copies apart.
    const isLeaf = node.children.size === 0 && peersOf(node.manifest).length === 0;
    byNode.set(node, isLeaf ? ensure(leaves, `${node.name}@${node.version}`, create) : create());
  }
  for (const [node, instance] of byNode) {
    for (const [name, child] of node.children) instance.dependencies.set(name, byNode.get(child));
    instance.peers = peersOf(node.manifest).map((peer) =>
      offering(peer, byNode.get(providerOf(world, node, peer.name))),
    );
  }

  const workspaces = places.map(({ path, manifest }) =>
    createWorkspace(path, toManifest(manifest)),
  );
  seat(workspaces);
  const links = new WorkspaceLinks();
  places.forEach(({ declared, libraries }, index) => {
    const { dependencies } = workspaces[index].root;
    for (const [name, node] of declared) dependencies.set(name, byNode.get(node));
    for (const library of libraries)
      dependencies.set(library.manifest.name, links.to(workspaces[places.indexOf(library)]));
  });
  const settings = settingsOf(world);
  declarePeers(workspaces, settings);
  const consumed = links.connect(workspaces, {
    scopeOf: (consumer) => (name) => {
      const place = { ...places[workspaces.indexOf(consumer)], automatic: new Map() };
      return consumer.root.dependencies.get(name) ?? byNode.get(givenBy(world, place, name));
    },
    installsPeers: world.installsPeers,
  });
  const packages = [...new Set(byNode.values())];
  for (const instance of packages) instance.folder = new StoreFolder(instance, undefined);
  for (const { root } of workspaces)
    root.dependencies.forEach(({ folder }, name) => root.folder.modules.set(name, folder));
  const instances = layOut(workspaces, [...packages, ...links.all(), ...consumed], {
    isPlaced: true,
  });
  const dialect = DIALECTS[world.manager ?? 'pnpm'](SEAT);
  return { dialect, settings, workspaces, instances, exceptions: [], partial: false };
}

const termsIn = ({ policy = {}, baseline = [], terms }) => termsOf(policy, { baseline, ...terms });

export const verdictOf = (world) => judge(graphOf(world), termsIn(world));

/** The world with today's findings in its baseline, as `init` leaves it. */
export const adopted = (world) => ({
  ...world,
  baseline: inheritedFindings(graphOf(world), termsIn(world)),
});

/** Undefined for a package that the world lists as `unanswered`. */
export function listingOf({ registry, tags = {}, unanswered = [], picking }, name) {
  if (unanswered.includes(name)) return undefined;
  const versions = registry[name] ?? {};
  const objectionTo = (version) =>
    versions[version].young ? 'too young' : versions[version].objection;
  const latest = Object.keys(versions).findLast((version) => !version.includes('-'));
  const document = { versions, 'dist-tags': { latest, ...tags[name] } };
  return toListing(document, { objectionTo, ...picking });
}

/** It has every answer at once, so that the first run of the planner is the last. */
class ReadySource extends Source {
  isAwaited = () => false;
  lacksNothing = () => true;
}

export const modelFor = (
  world,
  source = new ReadySource({ atHand: (name) => listingOf(world, name) }),
) => modelOf(new LockedProject(verdictOf(world)), source);

/** `specs` as they are typed, with spaces between them. */
export const upgrade = (world, specs, { workspaces = [], add, keep, ...options } = {}) =>
  planUpgrade(modelFor(world), { specs: wordsOf(specs), workspaces, add, keep }, options);

const wordsOf = (text) => text.split(' ').filter(Boolean);

/** The listings come one by one, as they do from a registry. */
export function outdated(world, names = '', { workspaces = [], ask, ...options } = {}) {
  const fetch = async (name) => listingOf(world, name);
  const model = modelFor(world, new Source({ atHand: () => undefined, fetch }));
  return findOutdated({ model, goal: { specs: wordsOf(names), workspaces }, options, ask });
}

export function fix(world, { downgrade = 'any major', baseline, hold, earlier, ...options } = {}) {
  const model = modelFor(world);
  const { findings, accepted } = model.project.verdict;
  const inherited = baseline ? accepted.filter((one) => one.inherited) : [];
  const goal = {
    findings: [...findings, ...inherited],
    downgrade,
    hold,
    rules: earlier && { earlier: new LockedProject(verdictOf(earlier)), previewed: new Set() },
  };
  return planRepair(model, goal, options);
}

export function adviceFor(verdict) {
  const adviser = new Adviser(verdict);
  return causesOf(verdict.findings).flatMap((cause) => adviser.advise(cause));
}

function extended(registry, [selector, section, name], range) {
  const owner = selector.replace('@*', '');
  const releases = Object.entries(registry[owner]).map(([version, manifest]) => [
    version,
    { ...manifest, [section]: { ...manifest[section], [name]: range } },
  ]);
  return { ...registry, [owner]: Object.fromEntries(releases) };
}

/**
 * The world as `--write` leaves it. With `isFresh`, the edited lines are not locked to the planned
 * release, and take the newest in their range.
 */
export function edited(world, edits, { isFresh = false } = {}) {
  const next = { ...world, ...structuredClone({ manifests: world.manifests, lock: world.lock }) };
  next.catalog = { ...world.catalog };
  next.overrides = { ...world.overrides };
  for (const { file, keys, to, move, temporary } of edits) {
    const [section, name] = keys;
    if (section === 'packageExtensions') {
      next.registry = extended(next.registry, keys.slice(1), to);
      continue;
    }
    const path = file.replace(/\/?package\.json$/, '') || '.';
    const table = file === SETTINGS_FILE ? next[section] : (next.manifests[path][section] ??= {});
    table[name] = to;
    if (temporary) delete next.lock[name];
    if (move)
      next.lock[`${section === 'catalog' ? 'catalog' : path}:${name}`] = isFresh
        ? undefined
        : move.to;
  }
  next.lock = resolve(next).lock;
  for (const { keys, temporary } of edits) if (temporary) delete next.overrides[keys[1]];
  return next;
}
