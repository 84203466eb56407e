// Asking through pnpm: which command serves a package, and what to make of its answer.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Failure, failureIn } from '../../../shared/io/registry/failure';
import type { Asking, Way } from '../../../shared/io/registry/registry';
import { type Fields, once } from '../../../shared/text/collections';
import { fewAtATime, releaseByRelease, viewing } from '../../registry/view';
import type { Config } from '../config';
import { copyOfPnpm } from '../copy';
import { type Fetched, NO_RETRIES, NO_SUCH_VERSION, type Pnpm, probe } from './probe';

/** Windows takes about 8,000 characters in a command. */
const MOST_IN_A_CALL = 50;

interface Batch {
  askings: Map<string, Asking>;
  fetched: Promise<Fetched>;
}

/** It is given up only when all are. */
function joined(askings: Asking[]): Asking {
  const all = new AbortController();
  const onAbort = () => askings.every(({ signal }) => signal.aborted) && all.abort();
  for (const { signal } of askings) signal.addEventListener('abort', onAbort);
  onAbort();
  return { signal: all.signal, onProgress: () => askings.forEach((one) => one.onProgress()) };
}

function isAbout(name: string, line: string): boolean {
  const words = line.replace(/%2f/gi, '/').split(/[^\w@/.~-]+/);
  return words.some((word) => word.endsWith(`/${name}`) || word.startsWith(`${name}@`));
}

export class Fetcher {
  private gathering: Batch | undefined;

  /** `isScripted` says that a hook may change the registries or the logins. */
  constructor(
    private readonly config: Config,
    private readonly pnpm: Pnpm,
    private readonly isScripted: boolean,
  ) {}

  /** One call serves all that are asked for before it starts. */
  private together(spec: string, asking: Asking): Promise<Fetched> {
    if (!this.gathering || this.gathering.askings.size >= MOST_IN_A_CALL) {
      const askings = new Map<string, Asking>();
      const start = () => {
        if (this.gathering?.askings === askings) this.gathering = undefined;
        return probe(this.pnpm, ['store', 'add', ...askings.keys()], joined([...askings.values()]));
      };
      this.gathering = { askings, fetched: nextTurn().then(() => fewAtATime(start)) };
    }
    this.gathering.askings.set(spec, asking);
    return this.gathering.fetched;
  }

  private readonly wholeCopy = once(() => copyOfPnpm(this.config, {}));

  /** Under another name, so that no override, catalog or workspace answers for it. */
  private byAdding(spec: string, asking: Asking): Promise<Fetched> {
    const flags = ['--lockfile-only', '--ignore-scripts', '--config.catalog-mode=manual'];
    // pnpm 12 keeps the whole document of an optional dependency, unless a trust policy is on.
    if (this.pnpm.major >= 12) flags.push('--save-optional', '--config.trust-policy=off');
    const where = this.config.workspace ? ['--workspace-root'] : [];
    const words = ['add', `peer-policy-probe@${spec}`, ...where, ...flags];
    return fewAtATime(() => probe({ ...this.pnpm, place: this.wholeCopy() }, words, asking));
  }

  /** Undefined where `pnpm view` may go another way than an install. */
  private view = (asking: Asking) =>
    this.pnpm.major > 10 && !this.isScripted
      ? viewing(['pnpm', 'view'], this.config.root, asking, NO_RETRIES)
      : undefined;

  /**
   * `repository` tells the planner which packages are a family. For `store add`, pnpm 12 asks for the
   * registry's short document, which does not have it.
   */
  private async withRepository(name: string, document: Fields, asking: Asking): Promise<Fields> {
    const repository = await this.view(asking)?.(name, 'repository').catch((failure: Failure) => {
      // Without the answer the plan could be another, so the registry's failure is the package's.
      if (failure.statusCode || failure.code) throw failure;
    });
    return { ...document, repository };
  }

  /** `registry` is the name of a named registry. */
  wayTo(name: string, registry: string | undefined): Way {
    const wanted = `${name}@${NO_SUCH_VERSION}`;
    // On pnpm 12, only the commands that install run the hooks.
    const mustAdd = registry !== undefined || (this.isScripted && this.pnpm.major >= 12);
    return async (asking) => {
      const { documents, lines } = await (mustAdd
        ? this.byAdding(`${registry ?? 'npm'}:${wanted}`, asking)
        : this.together(wanted, asking));
      const document = documents.get(name);
      if (document)
        return mustAdd || 'repository' in document
          ? document
          : this.withRepository(name, document, asking);
      const own = lines.filter((line) => isAbout(name, line));
      const failure = failureIn((own.length > 0 && !mustAdd ? own : lines).join('\n'));
      const view = registry ? undefined : this.view(asking);
      if (failure.statusCode || failure.code || !view) throw failure;
      // This release keeps its cache in a form that we do not know.
      return releaseByRelease(name, view);
    };
  }
}
