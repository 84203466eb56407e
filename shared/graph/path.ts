import { type Instance, label } from './graph';

/**
 * A way down from a workspace. Paths share their beginnings, so that those to every link of a long
 * chain take little room.
 */
export class Path {
  readonly length: number;
  /** The workspace's own dependency. */
  readonly first: Instance;

  constructor(
    readonly last: Instance,
    readonly before?: Path,
  ) {
    this.length = (before?.length ?? 0) + 1;
    this.first = before?.first ?? last;
  }

  toArray(): Instance[] {
    const instances = [this.last];
    for (let path = this.before; path; path = path.before) instances.push(path.last);
    return instances.reverse();
  }
}

const MOST_LABELS = 1_000_000;
const KEPT_AT_EACH_END = 10;

/**
 * Spells out these paths, whole, unless together they would be too long to print. Then a long one
 * loses its middle to "…".
 */
export function spelling(paths: (Path | undefined)[]): (path: Path | undefined) => string[] {
  const whole = paths.reduce((sum, path) => sum + (path?.length ?? 0), 0) <= MOST_LABELS;
  return (path) => {
    const instances = path?.toArray() ?? [];
    if (whole || instances.length <= KEPT_AT_EACH_END * 2) return instances.map(label);
    return [
      ...instances.slice(0, KEPT_AT_EACH_END).map(label),
      '…',
      ...instances.slice(-KEPT_AT_EACH_END).map(label),
    ];
  };
}
