import { type BaseContext, Command } from 'clipanion';
import { Refusal, describeFailure } from '../errors';
import type { Project } from '../project';
import { type Style, styleFor } from '../report/layout';
import { suggest } from '../words';

export interface Context extends BaseContext {
  /** Runs a command on the current project, or has the project's manager run it. */
  inProject(command: (project: Project) => Promise<number>): Promise<number>;
}

export abstract class PolicyCommand extends Command<Context> {
  abstract run(project: Project): Promise<number>;

  async execute(): Promise<number> {
    try {
      return await this.context.inProject((project) => this.run(project));
    } catch (error) {
      this.context.stderr.write(`${describeFailure(error)}\n`);
      return 2;
    }
  }

  protected print(text: string): void {
    this.context.stdout.write(`${text}\n`);
  }

  protected style(all?: boolean): Style {
    return styleFor(this.context.stdout as { isTTY?: boolean }, all);
  }
}

/** Reconciles `--json` with `--format`. */
export function chooseFormat<T extends string>(formats: readonly T[], format: string | undefined, json: boolean): T {
  if (json && format !== undefined && format !== 'json') throw new Refusal(`--json and --format ${format} cannot be used together.`);
  const wanted = json ? 'json' : (format ?? 'text');
  const chosen = formats.find((known) => known === wanted);
  if (!chosen) throw new Refusal(`unknown format "${wanted}". ${suggest(wanted, formats)}`);
  return chosen;
}
