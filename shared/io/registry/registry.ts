// What the planner needs of a project's registries. Each manager's folder implements it.
import type { Picking } from '../../planner/fetching/releases';
import { type Fields, fieldsOf, own } from '../../text/collections';

export interface Asking {
  signal: AbortSignal;
  /** Tells that a part of the answer has come. */
  onProgress(): void;
}

/** Gets a package's whole document, or rejects with a `Failure`. */
export type Way = (asking: Asking) => Promise<Fields>;

/** The ways to ask for one package. At least one is there. */
export interface Route {
  /** The registry's address, or anything else that tells one source of documents from another. */
  address: string;
  /** Our own request. It is absent unless we are sure that the manager would send the same. */
  direct?: Way;
  /** It is slower, and right whatever the settings. */
  throughManager?: Way;
}

export interface Registry {
  /** `named` is the name of the registry, for a spec such as "gh:^1.0.0". */
  routeOf(name: string, named: string | undefined): Route | Promise<Route>;
  pickingFor(name: string, document: Fields): Picking;
}

/** NaN where the document does not say. */
export const timeOf = (document: Fields, version: string): number =>
  Date.parse(String(own(fieldsOf(document.time), version)));

/** Whether a setting lets a release off. Each manager reads its list in its own way. */
export type Exemption = (name: string, version: string) => boolean;

/** For a manager that refuses what was published after `cutoff`, and takes what has no date. */
export function youngerThan(
  cutoff: number | undefined,
  isExempt: Exemption,
): (name: string, document: Fields) => Picking['objectionTo'] {
  return (name, document) => (version) =>
    cutoff !== undefined && timeOf(document, version) > cutoff && !isExempt(name, version)
      ? 'too young'
      : undefined;
}
