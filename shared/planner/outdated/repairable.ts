// The exceptions and baseline entries that a new release makes needless.
import { label } from '../../graph/graph';
import type { Judged } from '../../policy/classify';
import { type Some, distinct, groupBy, keyOf } from '../../text/collections';
import { unlessRefused } from '../../text/errors';
import { isGap } from '../findings/gaps';
import { isBeyondPlans } from '../findings/hoisting';
import { exceptedIn, inheritedIn } from '../findings/keys';
import type { Model } from '../model/model';
import type { Slot } from '../model/slots';
import { causeOf } from '../plans/causes';
import { settle } from '../search/settle';
import { findTarget } from '../wishes/targets';
import { type Task, isMet, repairing, tasksFor } from '../wishes/repairs';
import { type Survey, specFor, tryTarget } from './trials';

/** A release that may repair some findings. */
interface Lead {
  /** What `upgrade` must be given for it. For a deep package that is the declared one above it. */
  target: { name: string; version: string };
  tasks: Task[];
}

export interface Repair {
  name: string;
  release: string;
  findings: Some<Judged>;
  /** The version of the peer after the upgrade, if there is one. */
  given?: string;
  /** What to type after `upgrade`. */
  spec: string;
  workspaces: string[];
}

/** The declared package, with the copy of the peer that it or some package below it refuses. */
function quarrelOf({ unmet: [{ owner }], findings: [{ peer, found }] }: Task): string {
  return keyOf(owner.name, owner.current?.version, peer, found);
}

/** The accepted conflicts, by `quarrelOf`. */
function tasksIn(model: Model, wanted: Set<Slot>): Some<Task>[] {
  const { graph, verdict } = model.project;
  const findings = [...exceptedIn(verdict), ...inheritedIn(verdict)].filter(
    (one) => !isGap(graph, one) && !isBeyondPlans(verdict, one),
  );
  const tasks = tasksFor(settle(model), findings).filter(({ unmet }) =>
    unmet.some(({ owner, provider }) => wanted.has(owner) || wanted.has(provider)),
  );
  return groupBy(tasks, quarrelOf);
}

/** The release that ends one quarrel in the cheapest way. Its first workspace stands for all. */
function leadFor(model: Model, tasks: Some<Task>): Lead | undefined {
  const [{ owner, provider, workspace }] = tasks[0].unmet;
  function taking({ name, isDeep }: Slot, version: string): Lead {
    const above = { name: owner.name, version: owner.current?.version ?? '' };
    return { target: isDeep ? above : { name, version }, tasks };
  }
  const wishes = tasks
    .flatMap(({ unmet }) =>
      unmet.filter((one) => one.owner === owner && one.workspace === workspace),
    )
    .map((constraint) => repairing([constraint], { evenIfAccepted: true }));
  // To declare a missing peer is a repair too, but not one that a new release brings.
  const solution = settle(model, {
    ranks: [() => wishes],
    held: provider.declaration ? [] : [provider],
  });
  const { moves, refused } = solution;
  const slot = [owner, provider, ...moves.deep.keys()].find((one) => moves.has(one));
  const release = slot && moves.get(slot);
  if (release) return taking(slot, release.version);

  // A major that no plan takes unasked is taken once it is named.
  const stuck = [...refused.values()].find(({ failure }) => failure.lacksLeave);
  const cause = stuck && causeOf(solution, stuck);
  if (cause?.kind !== 'unasked') return undefined;
  const named = [owner, provider].find(({ name }) => name === cause.package);
  return named && taking(named, cause.version);
}

/** What the leads' one command repairs, if it goes through in these workspaces. */
async function proved(survey: Survey, leads: Some<Lead>, workspaces: string[]): Promise<Repair[]> {
  const { model } = survey;
  const goal = { ...survey.goal, workspaces };
  const target = await model.source.run(() =>
    unlessRefused(() => findTarget(model.project, model.source, goal, label(leads[0].target))),
  );
  if (typeof target !== 'object') return [];
  const { plan, outcome } = await tryTarget({ ...survey, goal }, target);
  if (outcome !== 'works' || plan.edits.length === 0) return [];
  const { moves } = plan.solution;
  const spec = specFor(model, target);
  function repairIn({ tasks }: Lead): Repair[] {
    const repaired = tasks.filter((task) => isMet(plan.solution, task));
    const [finding, ...more] = repaired.flatMap(({ findings }) => findings);
    if (!finding || !repaired[0]) return [];
    const [{ owner, provider, requirement, workspace }] = repaired[0].unmet;
    const given = moves.get(provider)?.version ?? finding.found;
    // The command may end the findings in another way than the lead did.
    const deep = model.deep.linksOf(requirement, workspace).map(({ slot }) => slot);
    const mover = [owner, provider, ...deep].find((slot) => moves.has(slot));
    const release = mover && moves.get(mover)?.version;
    if (!release) return [];
    const { name } = mover;
    return [{ name, release, findings: [finding, ...more], given, spec, workspaces }];
  }
  const repairs = await model.source.run(() => leads.flatMap(repairIn));
  return groupBy(repairs, ({ name, findings }) => keyOf(name, findings[0].peer)).map((same) => ({
    ...same[0],
    findings: same.flatMap(({ findings }) => findings) as Some<Judged>,
  }));
}

/** If the command is blocked somewhere, it may still go through where the findings are. */
async function repairsBy(survey: Survey, leads: Some<Lead>): Promise<Repair[]> {
  const everywhere = await proved(survey, leads, survey.goal.workspaces);
  if (everywhere.length > 0 || survey.model.project.graph.workspaces.length === 1)
    return everywhere;
  const constraints = leads.flatMap(({ tasks }) => tasks.flatMap((task) => task.unmet));
  return proved(survey, leads, distinct(constraints.map(({ owner }) => owner.users[0].path)));
}

/** `wanted` are the lines that the user asks about. */
export async function repairsFor(survey: Survey, wanted: Set<Slot>): Promise<Repair[]> {
  const { model } = survey;
  const names = new Set([...wanted].map(({ name }) => name));
  const groups = await model.source.run(() => tasksIn(model, wanted));
  const found = await Promise.all(
    groups.map((tasks) => model.source.run(() => leadFor(model, tasks) ?? [])),
  );
  const leads = found.flat().filter(({ target }) => names.has(target.name));
  const commands = groupBy(leads, ({ target }) => label(target));
  return (await Promise.all(commands.map((same) => repairsBy(survey, same)))).flat();
}
