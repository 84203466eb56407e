// What `upgrade` and `fix` share: asking the registry for a plan, and carrying it out.
import type { Graph } from '../graph/graph';
import { placeKey } from '../graph/settings';
import { interruptible } from '../io/process';
import { withProgress } from '../io/progress';
import { Releases } from '../io/registry/releases';
import { Source } from '../planner/fetching/source';
import { type Model, modelOf } from '../planner/model/model';
import { partedSince } from '../planner/model/parted';
import { LockedProject } from '../planner/model/project';
import { splitsAfter } from '../planner/plans/left-behind';
import { type Edit, type Plan, type PlanOptions, isTwice } from '../planner/plans/plan';
import { mayReplace, suspectsIn } from '../planner/plans/second-try';
import { planRepair } from '../planner/wishes/fix';
import { type Rules, majorKey } from '../planner/search/rules';
import { BASELINE_FILE } from '../policy/files';
import type { Verdict } from '../policy/verdict';
import { renderEdits } from '../report/edits';
import { renderNextSteps } from '../report/next-steps';
import { type Result, planData } from '../report/plan';
import { renderSplits } from '../report/splits';
import { renderVerdict } from '../report/text';
import { Refusal, describeFailure } from '../text/errors';
import { count, list, plain, toJson } from '../text/words';
import { Undone, type Work, applyEdits } from './apply';
import type { Output } from './base';
import type { Project } from './project';

const ON_TEMPORARIES = {
  none: '',
  out: ' The temporary lines are out again, and the lockfile keeps their versions.',
  kept: ' The temporary lines could not be taken out again, and stay.',
};

/** How many plans `--write` tries. Each costs a resolution by the manager. */
const MOST_TRIES = 3;

const isAmong = (edits: Edit[], edit: Edit) =>
  edits.some((old) => placeKey(old) === placeKey(edit) && old.to === edit.to);

type Planned = Plan & { rules?: Rules };

/** What a command adds to the carrying out of its plans. */
interface Task<P> {
  lockfileOnly?: boolean;
  /** `hold` are the lines that no later round may change. */
  workFor(plan: P): Pick<Work, 'goals' | 'refuse'> & { hold?: Set<string> };
  /** Undefined if there is no plan with these options. */
  planAgain(options: PlanOptions): Promise<P | undefined>;
}

export class Planning {
  private source: Source;
  private model: Model;
  private status = (): string => 'planning';

  private constructor(
    private readonly project: Project,
    private readonly output: Output,
    private readonly locked: LockedProject,
    private readonly releases: Releases,
    readonly options: PlanOptions,
  ) {
    this.source = new Source(releases);
    this.model = modelOf(locked, this.source);
  }

  /** `needsNews` tells the packages for which no answer from the cache will do. */
  static async start(
    project: Project,
    output: Output,
    locked: LockedProject,
    needsNews: (name: string) => boolean = () => false,
  ): Promise<Planning> {
    const changes = await project.changes();
    const registry = await withProgress(
      output.stderr,
      () => "reading the manager's settings",
      changes.registry(),
    );

    const releases = new Releases(registry, locked.own, needsNews);
    return new Planning(project, output, locked, releases, {
      needsOverrides: changes.needsOverrides,
    });
  }

  get failures(): Map<string, string> {
    return this.releases.failures;
  }

  private waiting = (): string => {
    const { waitingFor, answered } = this.releases;
    if (waitingFor.size === 0) return this.status();
    return `waiting for the registry: ${list([...waitingFor], 2)}; ${count(answered, 'package')} read`;
  };

  private get graph(): Graph {
    return this.locked.graph;
  }

  /** A blocker may have had a release a minute ago, so the cache is not trusted for those. */
  async plan<T extends Plan>(planner: (model: Model) => T): Promise<T> {
    const showing = <R>(work: Promise<R>) => withProgress(this.output.stderr, this.waiting, work);
    for (;;) {
      const plan = await showing(this.source.run(() => planner(this.model)));
      const blamed = plan.blockers.flatMap(({ unmet }) => unmet.flatMap(({ chain }) => chain));
      if (!(await showing(this.releases.haveNews(blamed.map(({ name }) => name))))) return plan;
      this.source = new Source(this.releases);
      this.model = modelOf(this.locked, this.source);
    }
  }

  /** For work that makes many plans. What it gives to `tell` is shown as its progress. */
  working<T>(work: (model: Model, tell: (status: string) => void) => Promise<T>): Promise<T> {
    let told = '';
    const status = () => [told, this.waiting()].filter(Boolean).join('; ');
    const working = work(this.model, (text) => (told = text));
    return withProgress(this.output.stderr, status, working);
  }

  /** Paragraphs for a person. With --json there are none. */
  say(...paragraphs: string[]): void {
    if (!this.output.json) this.output.print(paragraphs.filter(Boolean).join('\n\n'));
  }

  /** The JSON, if that was asked for. */
  conclude(plan: Plan, result: Result): void {
    if (this.output.json)
      this.output.print(
        toJson(planData(plan, this.graph, this.output.args, result, this.failures), 2),
      );
  }

  /** The exit status of a `--write` that has nothing to write: 0 if a frozen install passes. */
  async confirm(plan: Plan): Promise<number> {
    const { project, output, locked } = this;
    const changes = await project.changes();
    const refusal = locked.verdict.ok
      ? await interruptible(async (signal) => (await changes.trial({ signal })).frozenRefusal?.())
      : undefined;
    if (!locked.verdict.ok) this.say(`\n${renderVerdict(locked.verdict, output.style)}`);
    return this.finish(plan, locked.verdict, refusal, false);
  }

  private finish(
    plan: Plan,
    verdict: Verdict,
    refusal: string | undefined,
    applied: boolean,
  ): number {
    const ok = verdict.ok && !refusal;
    if (verdict.ok && refusal) this.say(`\n${describeFailure(new Refusal(refusal))}`);
    if (!ok) {
      const cause = verdict.ok
        ? 'an unmet peer that was there before'
        : 'findings that were there before';
      this.say(`\nA frozen install still fails, for ${cause}.`);
    }
    this.conclude(plan, { ok, applied });
    return ok ? 0 : 1;
  }

  /** More edits for what the manager has shown. They take no major, and leave `hold` as it is. */
  private replanner(
    { edits: first, rules }: Planned,
    hold: Set<string> | undefined,
    options: PlanOptions,
  ): Work['replan'] {
    const majorsIn = ({ instances }: Graph) =>
      instances.map(({ name, version = '' }) => majorKey(name, version));
    const had = new Set(majorsIn(this.graph));
    const planned = first.flatMap(({ move }) => (move ? majorKey(move.target, move.to) : []));
    const { scope, keeps, targets } = rules ?? {};
    return async (verdict, findings, edited, signal) => {
      const brought = majorsIn(verdict.graph).filter((major) => !had.has(major));
      const previewed = new Set([...planned, ...brought]);
      const again: Rules = { scope, keeps, targets, earlier: this.locked, previewed };
      const model = modelOf(new LockedProject(verdict), this.source);
      const goal = { findings, downgrade: 'never' as const, hold, rules: again };
      const plan = await this.source.run(() => planRepair(model, goal, options), signal);
      const edits = plan.edits.filter((edit) => !isAmong(edited, edit));
      const shown = renderEdits(edits, this.output.style).join('\n\n');
      if (edits.length > 0) this.say('\nInstalling showed more to do:', `${shown}\n`);
      return { ...plan, edits };
    };
  }

  private attempt<P extends Planned>(
    plan: P,
    { workFor, lockfileOnly }: Task<P>,
    options: PlanOptions,
  ) {
    const { typed, args, stderr } = this.output;
    const { hold, ...work } = workFor(plan);
    const replan = this.replanner(plan, hold, options);
    const before = this.locked.verdict;
    const whole = { ...work, lockfileOnly, before, typed, args, edits: plan.edits, replan };
    this.say(lockfileOnly ? '\nUpdating the lockfile…' : '\nInstalling…');
    this.status = () => 'waiting for the install';
    return withProgress(stderr, this.waiting, applyEdits(this.project, whole)).catch(
      (error: unknown) => {
        if (error instanceof Undone) return error;
        throw error;
      },
    );
  }

  /** Tries the preview, and then plans without the releases that have failed. Only its failure is told. */
  private async firstThatWorks<P extends Planned>(preview: P, task: Task<P>) {
    const ruledOut = new Set<string>();
    const options = { ...this.options, ruledOut };
    let first: Undone | undefined;
    for (let plan: P | undefined = preview, tries = 1; ; tries++) {
      const applied = await this.attempt(plan, task, options);
      if (!(applied instanceof Undone)) return { plan, applied };
      first ??= applied;
      const suspects: string[] = tries < MOST_TRIES ? suspectsIn(plan, applied.errors) : [];
      for (const release of suspects) ruledOut.add(release);
      plan = suspects.length > 0 ? await task.planAgain(options) : undefined;
      if (!plan || !mayReplace(preview, plan, ruledOut)) return first;
      const others = plan.edits.filter((edit) => !isAmong(preview.edits, edit));
      this.say(
        `\nThe result failed with ${plain(list(suspects, 3))}, so the next try ${others.length > 0 ? 'has this instead:' : 'does without.'}`,
        ...renderEdits(others, this.output.style),
      );
    }
  }

  /** Returns the exit status, which is 0 only if a frozen install passes afterwards. */
  async apply<P extends Planned>(preview: P, task: Task<P>): Promise<number> {
    const { args, style } = this.output;
    const result = await this.firstThatWorks(preview, task);
    if (result instanceof Undone) {
      this.say(describeFailure(new Refusal(result.message)));
      this.conclude(preview, { ok: false, applied: false, undone: result.message });
      return 1;
    }
    const { plan, applied } = result;
    const { after, edits, stillRefused } = applied;
    const twice = splitsAfter(plan, partedSince(this.locked, new LockedProject(after)));
    const leftBehind = [...plan.leftBehind.filter((one) => !isTwice(one)), ...twice];
    const pruned =
      applied.pruned > 0
        ? ` Removed from ${BASELINE_FILE}: ${count(applied.pruned, 'repaired entry', 'repaired entries')}.`
        : '';
    this.say(
      `The edits are applied${task.lockfileOnly ? ', and nothing is installed' : ''}.${pruned}${ON_TEMPORARIES[applied.temporaries]}`,
      renderVerdict(after, style, undefined, { afterFix: args[0] === 'fix' }),
      ...renderSplits(twice, this.graph, style, args),
      ...renderNextSteps(plan, this.graph, style),
    );
    return this.finish(
      { ...plan, blockers: preview.blockers, edits, leftBehind },
      after,
      stillRefused,
      true,
    );
  }
}
