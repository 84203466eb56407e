// What `upgrade` and `fix` share: asking the registry for a plan, and carrying it out.
import { placeKey } from '../graph/settings';
import { withProgress } from '../io/progress';
import { Releases } from '../io/registry/releases';
import { Source } from '../planner/fetching/source';
import { type Model, modelOf } from '../planner/model/model';
import { LockedProject } from '../planner/model/project';
import type { Plan, PlanOptions } from '../planner/plans/plan';
import { planRepair } from '../planner/plans/repair';
import { BASELINE_FILE } from '../policy/files';
import { type Result, planData, renderEdits } from '../report/plan';
import { renderVerdict } from '../report/text';
import { once } from '../text/collections';
import { Refusal, describeFailure } from '../text/errors';
import { count, list, toJson } from '../text/words';
import { type Applied, Undone, type Work, applyEdits } from './apply';
import type { Output } from './base';
import type { Project } from './project';

const ON_TEMPORARIES = {
  none: '',
  out: ' The temporary overrides are out again, and the lockfile keeps their versions.',
  kept: ' The temporary overrides could not be taken out again, and stay.',
};

export class Planning {
  private readonly source: Source;
  private status = (): string => 'planning';

  private constructor(
    private readonly project: Project,
    private readonly output: Output,
    private readonly releases: Releases,
    readonly options: PlanOptions,
  ) {
    this.source = new Source(releases);
  }

  /** `fresh` are the packages for which no answer from the cache will do. */
  static async start(
    project: Project,
    output: Output,
    { own }: LockedProject,
    fresh = new Set<string>(),
  ): Promise<Planning> {
    const changes = await project.changes();
    const registry = await withProgress(
      output.stderr,
      () => "reading the manager's settings",
      changes.registry(),
    );

    return new Planning(project, output, new Releases(registry, own, (name) => !fresh.has(name)), {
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

  plan<T>(locked: LockedProject, planner: (model: Model) => T): Promise<T> {
    const model = modelOf(locked, this.source);
    return withProgress(
      this.output.stderr,
      this.waiting,
      this.source.run(() => planner(model)),
    );
  }

  /** Paragraphs for a person. With --json there are none. */
  say(...paragraphs: string[]): void {
    if (!this.output.json) this.output.print(paragraphs.filter(Boolean).join('\n\n'));
  }

  /** The JSON, if that was asked for. */
  conclude(plan: Plan, result: Result): void {
    if (this.output.json) this.output.print(toJson(planData(plan, result, this.failures), 2));
  }

  /** Undefined if the edits were taken back. */
  async apply(
    plan: Plan,
    work: Pick<Work, 'before' | 'goals' | 'refuse'>,
    hold?: Set<string>,
  ): Promise<Applied | undefined> {
    const { typed, style, stderr } = this.output;
    const earlier = once(() => new LockedProject(work.before));
    const replan: Work['replan'] = async (verdict, findings, edited, signal) => {
      const model = modelOf(new LockedProject(verdict), this.source);
      const goal = { findings, downgrade: 'never' as const, hold, earlier: earlier() };
      const { edits } = await this.source.run(() => planRepair(model, goal, this.options), signal);
      const fresh = edits.filter(
        (edit) => !edited.some((old) => placeKey(old) === placeKey(edit) && old.to === edit.to),
      );
      if (fresh.length > 0)
        this.say('\nInstalling showed more to do:', `${renderEdits(fresh, style).join('\n\n')}\n`);
      return fresh;
    };
    this.say('\nInstalling…');
    this.status = () => 'waiting for the install';
    try {
      const applied = await withProgress(
        stderr,
        this.waiting,
        applyEdits(this.project, { ...work, typed, edits: plan.edits, replan }),
      );
      const pruned =
        applied.pruned > 0
          ? ` Removed from ${BASELINE_FILE}: ${count(applied.pruned, 'repaired entry', 'repaired entries')}.`
          : '';
      this.say(
        `The edits are applied.${pruned}${ON_TEMPORARIES[applied.temporaries]}`,
        renderVerdict(applied.after, style, undefined, { afterFix: !hold }),
      );
      return applied;
    } catch (error) {
      if (!(error instanceof Undone)) throw error;
      this.say(describeFailure(new Refusal(error.message)));
      this.conclude(plan, { ok: false, applied: false, undone: error.message });
      return undefined;
    }
  }
}
