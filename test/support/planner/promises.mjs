// What the planner promises for every world. Each check throws if the promise is broken, and else
// says what kind of case the world was.
import assert from 'node:assert/strict';
import { dirname } from 'node:path/posix';
import { acceptingArguments } from '../../../shared/planner/advice/exceptions';
import { Source } from '../../../shared/planner/fetching/source';
import { planUpgrade } from '../../../shared/planner/wishes/upgrade';
import { writtenSelectors } from '../../../shared/policy/exceptions';
import { blockersOf, editsOf } from './examples.mjs';
import { Oracle, TOO_LARGE, declaredLines, majorOf, moved, problemsOf } from './oracle.mjs';
import {
  adopted,
  adviceFor,
  edited,
  fix,
  graphOf,
  listingOf,
  modelFor,
  upgrade,
  verdictOf,
} from './product.mjs';
import { isSound, satisfies } from './resolver.mjs';
import { worldOf } from './worlds.mjs';

const cases = new Map();

/** The world with its oracle, which remembers its answers. */
function caseOf(seed) {
  if (!cases.has(seed)) {
    const world = worldOf(seed);
    const oracle = new Oracle(world);
    const answers = new Map();
    const hasPlan = (version, excused = []) => {
      const key = [version, ...excused].join();
      if (!answers.has(key))
        answers.set(key, Boolean(oracle.solve(oracle.targets(version), { excused })));
      return answers.get(key);
    };
    cases.set(seed, { world, oracle, hasPlan });
  }
  const found = cases.get(seed);
  return { ...found, world: adopted(found.world) };
}

/** The oracle takes any major for an optional peer, where a plan offers it instead. */
const withholds = ({ solution }) =>
  [...solution.refused.values()].some(({ failure }) => failure.lacksLeave === 'optional');

/** A finding as the oracle names it, without the workspace. */
function excuseFor({ finding: { package: name, peer, found, copies, optional } }) {
  const versions = copies ? copies.map(({ last }) => last.version) : [found];
  return (
    [name, peer, ...versions.map((one) => one && majorOf(one))].join(' ') +
    (optional && !copies ? '?' : '')
  );
}

const planFor = (world, options) =>
  upgrade(world, `a@${world.target}`, { workspaces: world.workspaces, ...options });
const errorsOf = (world) => verdictOf(world).findings.filter(({ level }) => level === 'error');
const named = (findings) =>
  findings.map((one) => `${one.workspace.path} ${one.package} ${one.peer}`);

/** The world in which someone has bumped `a`, and nothing else. */
const bumped = ({ world, oracle }) => edited(moved(world, oracle.targets(world.target)), []);

/** A dependency that an extension adds may have a gap of its own, which `--write` closes in turn. */
function written(world, { edits }, rounds = 4) {
  const after = edited(world, edits);
  if (rounds === 1 || !edits.some(({ reason }) => reason.kind === 'gap')) return after;
  return written(after, fix(after, { downgrade: 'never', earlier: world }), rounds - 1);
}

/** Runs `check` on the result of the world's upgrade, if that is not blocked. */
const planned = (check) => (found) => {
  const { edits, blockers, leftBehind } = planFor(found.world);
  if (blockers.length > 0) return 'blocked';
  const after = edited(found.world, edits);
  if (found.oracle.hasSurpriseIn(after)) return 'surprise';
  return check({ ...found, edits, leftBehind, after, moves: found.oracle.movesIn(after) });
};

/** Runs `check` on the blockers of the world's upgrade, if it has any. */
const blocked = (check) => (found) => {
  const plan = planFor(found.world);
  const names = [...new Set(plan.blockers.map((blocker) => blocker.package))];
  return names.length > 0 ? check({ ...found, plan, names }) : 'free';
};

/** The lines with which libraries follow their consumers to the target, which no range demands. */
function devCopiesIn({ manifests, target }, edits) {
  const following = edits.filter(
    ({ file, keys, reason }) =>
      reason.kind === 'one copy' &&
      keys.join() === 'devDependencies,a' &&
      manifests[dirname(file)].peerDependencies?.a,
  );
  return Object.fromEntries(following.map(({ file }) => [`${dirname(file)}:a`, target]));
}

const PROMISES = {
  'the oracle and the verdict see the same problems'(found) {
    const world = { ...bumped(found), baseline: [] };
    // What a library ships is reported in its consumer too. The oracle has it once, in the library.
    const ofPackages = errorsOf(world).filter(({ request }) => !request?.path.first.workspace);
    const theirs = problemsOf(world).map(({ key }) => key.split(' ').slice(0, 3).join(' '));
    assert.deepEqual(new Set(named(ofPackages)), new Set(theirs));
    return theirs.length > 0 ? 'broken' : 'sound';
  },

  'upgrade is blocked only if there is no plan'({ world, hasPlan }) {
    const plan = planFor(world);
    assert.deepEqual([plan.unknown, plan.gaveUp], [[], []]);
    if (plan.blockers.length === 0) return 'free';
    if (withholds(plan)) return 'withheld';
    assert.ok(!hasPlan(world.target), 'there is a plan');
    return 'blocked';
  },

  'the plan breaks nothing, and takes only usual releases, forward': planned(
    ({ world, oracle, edits, leftBehind, after, moves }) => {
      const targets = { ...oracle.targets(world.target), ...devCopiesIn(world, edits) };
      // Where `unshared` only warns, a library's dev copy that cannot follow stays.
      const isProblem = ({ entry, rule }) => !entry && rule !== 'unshared';
      assert.deepEqual(named(verdictOf(after).findings.filter(isProblem)), []);
      const isNamed = ({ key }) =>
        key.endsWith('family') && leftBehind.some(({ withheld }) => withheld === 'outside');
      assert.deepEqual(
        oracle.newProblems(moves).filter((one) => !isNamed(one)),
        [],
      );
      assert.deepEqual({ ...moves, ...targets }, moves);
      for (const [line, version] of Object.entries(moves)) {
        const isAdded =
          !(line in oracle.start) && (version === world.lock[line] || world.installsPeers);
        assert.ok(
          line in targets || isAdded || oracle.optionsOf(line).includes(version),
          `${line} ${version}`,
        );
      }
      const kinds = edits.map(({ reason }) => reason.kind);
      return kinds.length > 0 ? kinds : 'nothing';
    },
  ),

  'no move could be spared, or take a release that is preferred': planned(
    ({ world, oracle, edits, moves }) => {
      const targets = { ...oracle.targets(world.target), ...devCopiesIn(world, edits) };
      // A copy of the target follows it, though no range says so.
      for (const { file, reason } of edits)
        if (reason.kind === 'undeclared copy') targets[`${dirname(file)}:a`] = world.target;
      assert.equal(oracle.betterThan(moves, targets), undefined);
      const chosen = Object.keys(moves).filter(
        (line) => line in oracle.start && !(line in targets),
      );
      return chosen.map((line) =>
        majorOf(moves[line]) === majorOf(oracle.start[line]) ? 'minor' : 'major',
      );
    },
  ),

  'the ranges that are written select nothing that breaks': planned(({ world, edits }) => {
    const fresh = edited(world, edits, { isFresh: true });
    const before = named(errorsOf(edited(world, edits)));
    assert.deepEqual(named(errorsOf(fresh)), before);
    const signOf = (range) => /^[\^~]?/.exec(range)[0];
    return edits.some(({ from, to, move }) => move && from && signOf(from) !== signOf(to))
      ? 'tightened'
      : 'in style';
  }),

  'the accept lines let the same upgrade through, and each blocker is needed': blocked(
    ({ world, hasPlan, plan, names }) => {
      const graph = graphOf(world);
      const exceptions = plan.blockers.flatMap(({ unmet, isLocal }) =>
        acceptingArguments(
          unmet.map(({ finding }) => finding),
          isLocal,
          graph,
        ).map(({ selectors }) => ({ ...writtenSelectors(selectors), reason: 'tested' })),
      );
      const policy = JSON.parse(JSON.stringify({ ...world.policy, exceptions }));
      assert.deepEqual(blockersOf(planFor({ ...world, policy })), []);
      if (withholds(plan)) return 'withheld';
      const excusesOf = (blockers) => blockers.flatMap(({ unmet }) => unmet.map(excuseFor));
      for (const name of names) {
        const [own, others] = [true, false].map((isOwn) =>
          excusesOf(plan.blockers.filter((one) => (one.package === name) === isOwn)),
        );
        const isShared = own.every((excuse) => others.includes(excuse));
        assert.ok(isShared || !hasPlan(world.target, others), `${name} is not needed`);
      }
      return names.length > 1 ? 'several' : 'one';
    },
  ),

  'an offer gets past its blocker': blocked(({ world, plan, names }) =>
    plan.blockers.flatMap(({ package: name, offer, cause }) => {
      if (!offer) return [];
      const specs = [`a@${world.target}`, ...offer.specs].join(' ');
      const next = upgrade(world, specs, {
        workspaces: [...world.workspaces, ...offer.workspaces],
      });
      const fresh = next.blockers.filter(
        (one) => one.package === name || !names.includes(one.package),
      );
      assert.deepEqual(blockersOf({ blockers: fresh }), []);
      return cause.kind;
    }),
  ),

  'the fallback is the newest release that has a plan': blocked(
    ({ world, oracle, hasPlan, plan }) => {
      const [line] = Object.keys(oracle.targets(world.target));
      if (withholds(plan)) return 'withheld';
      const earlier = oracle
        .optionsOf(line)
        .filter((version) => version < world.target)
        .sort();
      const isWithheld = (target) => withholds(planFor({ ...world, target }));
      const newest = earlier.findLast((version) => hasPlan(version) && !isWithheld(version));
      const expected = newest ?? oracle.start[line];
      assert.equal(plan.fallback, expected);
      return newest ? 'newer' : 'present';
    },
  ),

  'ranged targets get the newest releases that have a plan, by name'({ world: narrowed }) {
    const world = { ...narrowed, workspaces: [] };
    const oracle = new Oracle(world);
    const specs = Object.entries(world.ranged).map((one) => one.join('@'));
    if (specs.length === 0) return 'none';
    const plan = upgrade(world, specs.join(' '));
    const told = (one) => [editsOf(one), blockersOf(one), one.leftBehind, one.heldBack.length];
    assert.deepEqual(told(upgrade(world, specs.toReversed().join(' '))), told(plan));
    if (withholds(plan)) return 'withheld';

    const choices = Object.entries(world.ranged).map(([name, range]) =>
      Object.entries(world.registry[name])
        .filter((one) => isSound(...one) && satisfies(one[0], range))
        .map(([version]) => [name, version])
        .reverse(),
    );
    const combinations = choices.reduce(
      (some, next) => some.flatMap((start) => next.map((one) => [...start, one])),
      [[]],
    );
    const linesOf = (some) =>
      Object.assign({}, ...some.map(([name, version]) => oracle.targets(version, name)));
    const got = plan.targets.map(({ name, release }) => [name, release.version]);
    const oldest = linesOf(combinations.at(-1));
    const best = combinations.find((some) => oracle.solve(linesOf(some), { oldest }));
    // The user may name two members of a family in releases that cannot be in step.
    if (!best && world.family.every((name) => name in world.ranged) && world.family.length > 0)
      return 'apart';
    assert.equal(plan.blockers.length === 0, best !== undefined, 'there is a plan');
    if (!best) return 'blocked';
    assert.deepEqual(got, best);
    const held = got.filter(([, version], at) => version !== choices[at][0][1]);
    assert.deepEqual(
      plan.heldBack.map(({ name }) => name),
      held.map(([name]) => name),
    );
    return [held.length > 0 ? 'held back' : 'newest', got.length > 1 ? 'several' : 'one'];
  },

  'fix makes no new problem, leaves only what it says, and goes forward if it can'(found) {
    const world = bumped(found);
    if (errorsOf(world).length === 0) return 'nothing';
    const plan = fix(world);
    const after = written(world, plan);
    if (new Oracle(world).hasSurpriseIn(after)) return 'surprise';
    const left = named(plan.left.filter(({ entry }) => !entry));
    assert.deepEqual(
      named(errorsOf(after)).filter((one) => !left.includes(one)),
      [],
    );
    const [before, now] = [declaredLines(world), declaredLines(after)];
    const wentBack = Object.keys(before).some((line) => now[line] < before[line]);
    const isOffered = withholds(plan);
    const isForward = !isOffered && world.family.length === 0 && found.hasPlan(world.target);
    if (isForward) assert.deepEqual([wentBack, named(errorsOf(after))], [false, []]);
    return wentBack ? 'back' : 'forward';
  },

  'the first command of the offline advice names only locked versions'(found) {
    const verdict = verdictOf(bumped(found));
    const locked = verdict.graph.instances.map(({ name, version }) => `${name}@${version}`);
    const specs = adviceFor(verdict).flatMap(
      ({ command = '' }) => command.match(/\w+@\d\S+/g) ?? [],
    );
    assert.deepEqual(
      specs.filter((spec) => !locked.includes(spec)),
      [],
    );
    return specs.length > 0 ? 'named' : 'none';
  },

  'the advice repairs the project wherever there is a plan'(found) {
    let world = bumped(found);
    const verdict = verdictOf(world);
    if (verdict.ok || found.world.family.length > 0 || !found.hasPlan(world.target))
      return 'nothing';
    if (withholds(planFor(found.world))) return 'withheld';
    const errors = adviceFor(verdict).filter(({ findings }) => findings[0].level === 'error');
    for (const command of new Set(errors.map((one) => one.command))) world = pasted(world, command);
    assert.deepEqual(named(errorsOf(world)), []);
    return 'repaired';
  },

  "the manager's add command ends every failure"(found) {
    const worlds = [bumped(found), { ...found.world, baseline: [] }];
    return worlds.flatMap((world) => {
      const lines = adviceFor(verdictOf(world)).flatMap(({ command, back }) => [command, back?.()]);
      const command = lines.map((line) => /pnpm add .*/.exec(line)?.[0]).find(Boolean);
      if (!command) return [];
      assert.deepEqual(named(errorsOf(pasted(world, command))), []);
      return lines.includes(command) ? 'added' : 'back';
    });
  },

  async 'the plan is the same when the listings have to be fetched'({ world }) {
    const fetched = [];
    const fetch = async (name) => (fetched.push(name), listingOf(world, name));
    const source = new Source({ atHand: () => undefined, fetch });
    const model = modelFor(world, source);
    const goal = { specs: [`a@${world.target}`], workspaces: world.workspaces };
    let runs = 0;
    const plan = await source.run(() => (runs++, planUpgrade(model, goal)));
    const told = ({ edits, blockers, fallback }) => [
      edits,
      blockers.map((one) => one.package),
      fallback,
    ];
    assert.deepEqual(told(plan), told(planFor(world)));
    assert.deepEqual(fetched, [...new Set(fetched)]);
    return runs > 3 ? 'several runs' : 'few';
  },

  'past its budget the search says that it gave up, and blames nobody'({ world, hasPlan }) {
    const { gaveUp, blockers } = planFor(world, { budget: 0 });
    const isBlamedAnyway = planFor(world).blockers.length > 0;
    if (blockers.length > 0 && !isBlamedAnyway) assert.ok(!hasPlan(world.target));
    return gaveUp.length > 0 ? 'gave up' : 'ended';
  },
};

/** The world after a command of the advice. */
function pasted(world, command) {
  assert.ok(command, 'the advice has no command');
  const [tool, word, ...rest] = command.replaceAll('"', '').split(' ');
  const valuesOf = (flag) => rest.filter((_, index) => rest[index - 1] === flag);
  const specs = rest.filter((one) => one.includes('@'));
  if (tool === 'pnpm') {
    const paths = Object.keys(world.manifests).filter((path) =>
      path === '.'
        ? rest.includes('-w')
        : valuesOf('--filter').includes(world.manifests[path].name),
    );
    const edits = paths.flatMap((path) =>
      specs.map((spec) => {
        const [name, to] = spec.split('@');
        const isDev = rest.includes('-D') || world.manifests[path].devDependencies?.[name];
        // pnpm takes a copy that the project has, where one fits.
        const move = { to: to === 'catalog:' ? undefined : to.replace(/^[\^~]/, '') };
        return {
          file: `${path}/package.json`,
          keys: [isDev ? 'devDependencies' : 'dependencies', name],
          to,
          move,
        };
      }),
    );
    return edited(world, edits);
  }
  const plan =
    word === 'fix'
      ? fix(world)
      : upgrade(world, specs.join(' '), { workspaces: valuesOf('--workspace') });
  return word === 'fix' || plan.blockers.length === 0 ? edited(world, plan.edits) : world;
}

export const PROMISE_NAMES = Object.keys(PROMISES);

/**
 * Gives the kinds of case that the world was. A world whose target has no usable release is none.
 */
export async function keeps(promise, seed) {
  const found = caseOf(seed);
  try {
    return found.world.target ? [await PROMISES[promise](found)].flat() : [];
  } catch (error) {
    if (error === TOO_LARGE) return ['too large'];
    throw error;
  }
}
