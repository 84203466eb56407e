// What a manifest says after a dependency's name.
import { isRange } from './fits';

export interface Spec {
  /** What stands before the range, such as "npm:", "npm:real-name@" or "jsr:". */
  prefix: string;
  /** The package's real name, for an alias. */
  alias?: string;
  /** The name of one of pnpm's named registries, such as "gh", or "jsr". */
  registry?: string;
  /** A range or a tag. */
  range: string;
}

/** Any other word before a colon is the name of a registry. */
const NO_REGISTRY =
  /^(workspace|catalog|file|link|portal|patch|exec|git|github|gitlab|bitbucket|gist|https?|ssh|runtime|custom|optional|none)$/;

/** The name under which JSR serves a package to npm's clients. */
const onJsr = (name: string) => name.replace(/^@([^/]+)\//, '@jsr/$1__');

/**
 * Undefined for what no registry decides: a folder, a patch, a git commit or a workspace. `name` is
 * the dependency's own, which only a `jsr:` range needs.
 */
export function parseSpec(spec: string, name?: string): Spec | undefined {
  const [, prefix = '', protocol = 'npm', written, range = ''] =
    /^(([a-z][\w-]*):(?:(@?[^@/:]+(?:\/[^@/:]+)?)@)?)?(.*)$/s.exec(spec) ?? [];
  if (NO_REGISTRY.test(protocol)) return undefined;
  const registry = protocol === 'npm' ? undefined : protocol;
  const named = (real: string | undefined, rest: Pick<Spec, 'prefix' | 'range'>): Spec => {
    const alias = registry === 'jsr' ? onJsr(real ?? name ?? '') || undefined : real;
    return { ...rest, alias, ...(registry && { registry }) };
  };
  if (isRange(range)) return named(written, { prefix, range });
  const isTag = /^[a-z][\w-]*$/i.test(range);
  // "npm:latest" names a package, where "jsr:latest" names a tag.
  if (prefix && !written && !(registry && isTag))
    return /^(@[\w.-]+\/)?[\w.-]+$/.test(range)
      ? named(range, { prefix: `${prefix}${range}@`, range: '*' })
      : undefined;
  return isTag ? named(written, { prefix, range }) : undefined;
}

/** How one workspace depends on another, where the manager has the `workspace:` protocol. */
export const workspaceSpec = (version: string): string => (version ? 'workspace:^' : 'workspace:*');

/** 2.0.0 for 2.0.0+build.5. No range can tell the two apart. */
export const withoutBuild = (version: string): string => version.replace(/\+.*/, '');

export const isStable = (version: string): boolean => !withoutBuild(version).includes('-');

/**
 * The spec that takes this version alone. pnpm and npm look an exact version up by its text, less any
 * build metadata, so they find 2.0.0+build.5 only through a range.
 */
export function pinOf(version: string): string {
  const plain = withoutBuild(version);
  return plain === version ? version : `${plain} - ${plain}`;
}

const SIGNS = ['^', '~', ''];

/** "^", "~" or "" for a pin. Any other range counts as "^". */
export const signOf = (range: string): string =>
  /^(?:~|=?(?=(\d+\.\d+\.\d+\S*)( - \1)?$))/.exec(range)?.[0].replace('=', '') ?? '^';

/** Ranges that take `version`: first in the style of `like`, then ever tighter, last its pin. */
export function rangesLike(like: string, version: string): string[] {
  const plain = withoutBuild(version);
  const signed = (sign: string) =>
    SIGNS.slice(SIGNS.indexOf(sign)).map((one) => (one ? one + plain : pinOf(version)));
  if (like === '*' && isStable(version)) return [like, ...signed('^')];
  if (/^>=\s*[\d.]+$/.test(like)) return [`>=${plain}`, ...signed('^')];
  const [, numbers, rest] = /^(\d+(?:\.\d+)?)((?:\.[x*])*)$/i.exec(like) ?? [];
  if (!numbers || !isStable(version)) return signed(signOf(like));
  const length = numbers.split('.').length;
  return [plain.split('.').slice(0, length).join('.') + rest, ...signed(length > 1 ? '~' : '^')];
}
