// Published versions, as the project's own manager sees them.
import pLimit from 'p-limit';
import valid from 'semver/functions/valid';
import { type Fields, ensure, fieldsOf, own, stringOf, stringsOf } from '../collections';
import { Refusal, messageOf } from '../errors';
import { type RunOptions, run } from '../io/process';
import { compareVersions } from '../overlap';

export interface Registry {
  /** The package's document: `versions` (a list, or manifests by version), `dist-tags` and `time`. */
  document(name: string): Promise<Fields>;
  manifest(name: string, version: string): Promise<Fields>;
  /** The manager refuses releases that are younger than this. */
  minimumAgeMinutes: number;
}

/** pnpm and npm answer through their `view` command, with their own registries and credentials. */
export function viewingRegistry(manager: string, options: RunOptions, minimumAgeMinutes = 0): Registry {
  // By default they retry for over a minute before admitting that they are offline.
  const env = { npm_config_fetch_retries: '0', pnpm_config_fetch_retries: '0' };
  async function view(spec: string): Promise<Fields> {
    const { status, stdout, output } = await run([manager, 'view', spec, '--json'], { ...options, env });
    if (status !== 0)
      throw new Refusal(/\b(?:ERR_[A-Z_\d]+|E[A-Z_]{5,}|E\d{3})\b/.exec(output)?.[0] ?? `${manager} view exited with ${status}`);
    return fieldsOf([JSON.parse(stdout.slice(stdout.search(/^[{[]\s*$|^\[?\{/m)))].flat().at(-1));
  }
  return { document: view, manifest: (name, version) => view(`${name}@${version}`), minimumAgeMinutes };
}

/** What may be put to a registry, and on a command line. */
const PACKAGE_NAME = /^(@[a-z\d][\w.~-]*\/[\w.~-]+|[a-z\d][\w.~-]*)$/i;

/** Asks each question once, a few at a time. A question that fails has no answer, and is noted. */
export class Releases {
  readonly failures = new Map<string, string>();
  private readonly limit = pLimit(4);
  private readonly answers = new Map<string, Promise<Fields | undefined>>();

  constructor(
    private readonly registry: Registry,
    private readonly onAsk: (spec: string, asked: number) => void = () => {},
  ) {}

  private ask(name: string, spec: string, question: () => Promise<Fields>): Promise<Fields | undefined> {
    return ensure(this.answers, spec, () =>
      this.limit(async () => {
        if (!PACKAGE_NAME.test(name)) return undefined;
        this.onAsk(spec, this.answers.size);
        try {
          return await question();
        } catch (error) {
          this.failures.set(name, messageOf(error).split('\n')[0] ?? '');
          return undefined;
        }
      }),
    );
  }

  private document = async (name: string) => (await this.ask(name, name, () => this.registry.document(name))) ?? {};

  /** The releases that an install could pick, oldest first. Empty if the registry did not answer. */
  async versions(name: string): Promise<string[]> {
    const { versions, time } = await this.document(name);
    const cutoff = Date.now() - this.registry.minimumAgeMinutes * 60_000;
    const isTooYoung = (version: string) =>
      this.registry.minimumAgeMinutes > 0 && Date.parse(String(own(fieldsOf(time), version))) > cutoff;
    return [...stringsOf(versions), ...Object.keys(fieldsOf(versions))]
      .filter((version) => valid(version) === version && !isTooYoung(version))
      .sort(compareVersions);
  }

  latest = async (name: string): Promise<string | undefined> => stringOf(fieldsOf((await this.document(name))['dist-tags']).latest);

  manifest = async (name: string, version: string): Promise<Fields | undefined> =>
    valid(version) ? this.ask(name, `${name}@${version}`, () => this.registry.manifest(name, version)) : undefined;
}
