// What `upgrade` and `fix` share: asking the registry for a plan, and printing it.
import { withProgress } from '../io/progress';
import { Releases } from '../io/registry/releases';
import { Source } from '../planner/fetching/source';
import { type Model, modelOf } from '../planner/model/model';
import { LockedProject } from '../planner/model/project';
import type { Plan, PlanOptions } from '../planner/plans/plan';
import type { Verdict } from '../policy/verdict';
import { type Result, planData } from '../report/plan';
import { count, list, toJson } from '../text/words';
import type { Output } from './base';
import type { Project } from './project';

export class Planning {
  private source: Source;
  private model: Model;

  private constructor(
    readonly project: Project,
    readonly output: Output,
    readonly locked: LockedProject,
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

  private waiting = (status = 'planning'): string => {
    const { waitingFor, answered } = this.releases;
    if (waitingFor.size === 0) return status;
    return `waiting for the registry: ${list([...waitingFor], 2)}; ${count(answered, 'package')} read`;
  };

  /** Shows `status` as the progress of the work, or else the packages that it waits for. */
  showing = <R>(work: Promise<R>, status?: string): Promise<R> =>
    withProgress(this.output.stderr, () => this.waiting(status), work);

  /** For the project as the manager has resolved some edits. */
  planFor<T>(verdict: Verdict, planner: (model: Model) => T, signal?: AbortSignal): Promise<T> {
    const model = modelOf(new LockedProject(verdict), this.source);
    return this.source.run(() => planner(model), signal);
  }

  /** A blocker may have had a release a minute ago, so the cache is not trusted for those. */
  async plan<T extends Plan>(planner: (model: Model) => T): Promise<T> {
    for (;;) {
      const plan = await this.showing(this.source.run(() => planner(this.model)));
      const blamed = plan.blockers.flatMap(({ unmet }) => unmet.flatMap(({ chain }) => chain));
      if (!(await this.showing(this.releases.haveNews(blamed.map(({ name }) => name)))))
        return plan;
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
        toJson(planData(plan, this.locked.graph, this.output.args, result, this.failures), 2),
      );
  }
}
