import { type BaseContext, Command, Option } from 'clipanion';
import { unfinishedIn } from '../io/changes/journal';
import { writeTo } from '../io/print';
import { type Style, styleFor } from '../report/layout';
import { Refusal, describeFailure } from '../text/errors';
import { suggest } from '../text/similar';
import { shellWord } from '../text/words';
import { type Project, asInstalled } from './project';

export interface Context extends BaseContext {
  /** What was typed after our name. */
  args: string[];
  /**
   * Runs a command on the current project, or has the project's manager run it. With `installed`,
   * the project need have no lockfile.
   */
  inProject(command: (project: Project) => Promise<number>, installed: boolean): Promise<number>;
}

export abstract class PolicyCommand extends Command<Context> {
  /** What it does while an earlier command's changes are unfinished. */
  protected whenUnfinished: 'warns' | 'stops' | 'goes on' = 'stops';

  /** The commands that only judge have a flag for it. */
  installed = false;

  abstract run(project: Project): Promise<number>;

  /** The words that the user typed, for messages and the journal. */
  protected get typed(): string {
    return this.context.args.map((word) => shellWord(word)).join(' ');
  }

  private start(project: Project): Promise<number> {
    const unfinished =
      this.whenUnfinished !== 'goes on' && unfinishedIn(project.root, project.command);
    if (unfinished && this.whenUnfinished === 'stops') throw new Refusal(unfinished);
    if (unfinished) this.warn(describeFailure(new Refusal(unfinished)));
    return this.run(this.installed ? asInstalled(project) : project);
  }

  async execute(): Promise<number> {
    try {
      return await this.context.inProject((project) => this.start(project), this.installed);
    } catch (error) {
      this.warn(describeFailure(error));
      return 2;
    }
  }

  protected print(text: string): void {
    writeTo(this.context.stdout, `${text}\n`);
  }

  protected warn(text: string): void {
    writeTo(this.context.stderr, `${text}\n`);
  }

  protected output(json: boolean, all: boolean): Output {
    const { stderr } = this.context;
    return {
      print: (text) => this.print(text),
      stderr,
      style: this.style(all),
      json,
      typed: this.typed,
      args: this.context.args,
    };
  }

  protected style(all?: boolean): Style {
    return styleFor(this.context.stdout as { isTTY?: boolean }, all);
  }
}

export const installedOption = (): boolean =>
  Option.Boolean('--installed', false, { description: 'Read node_modules, and not the lockfile' });

/** Reconciles `--json` with `--format`. */
export function chooseFormat<T extends string>(
  formats: readonly T[],
  format: string | undefined,
  json: boolean,
): T {
  if (json && format !== undefined && format !== 'json')
    throw new Refusal(`--json and --format ${format} cannot be used together.`);
  const wanted = json ? 'json' : (format ?? 'text');
  const chosen = formats.find((known) => known === wanted);
  if (!chosen) throw new Refusal(`unknown format "${wanted}". ${suggest(wanted, formats)}`);
  return chosen;
}

export interface Output {
  print(text: string): void;
  stderr: Context['stderr'];
  style: Style;
  json: boolean;
  /** What was typed after our name, as one line and as words. */
  typed: string;
  args: string[];
}
