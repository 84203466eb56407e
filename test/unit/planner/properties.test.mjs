// The planner beside an oracle, on generated monorepos.
import { PROMISE_NAMES, keeps } from '../../support/planner/promises.mjs';
import { holds } from '../../support/planner/seeds.mjs';

const KINDS = {
  'the oracle and the verdict see the same problems': ['broken', 'sound'],
  'upgrade is blocked only if there is no plan': ['free', 'blocked'],
  'the plan breaks nothing, and takes only usual releases, forward': [
    'takes',
    'wanted',
    'does without',
    'widened',
    'deep asker',
    'family',
  ],
  'no move could be spared, or take a release that is preferred': ['major', 'minor'],
  'the ranges that are written select nothing that breaks': ['tightened', 'in style'],
  'the accept lines let the same upgrade through, and each blocker is needed': ['one', 'several'],
  'an offer gets past its blocker': ['passed over', 'unasked'],
  'the fallback is the newest release that has a plan': ['newer', 'present'],
  'ranged targets get the newest releases that have a plan, by name': [
    'newest',
    'held back',
    'several',
    'blocked',
  ],
  'fix makes no new problem, leaves only what it says, and goes forward if it can': [
    'forward',
    'back',
  ],
  'the first command of the offline advice names only locked versions': ['named'],
  'the advice repairs the project wherever there is a plan': ['repaired'],
  "the manager's add command ends every failure": ['added'],
  'the plan is the same when the listings have to be fetched': ['several runs'],
  'past its budget the search says that it gave up, and blames nobody': ['gave up'],
};

for (const promise of PROMISE_NAMES) holds(promise, KINDS[promise], (seed) => keeps(promise, seed));
