import { plain } from './words';

/**
 * peer-policy could not do its job, for a cause outside itself that the message names. Exit status
 * 2.
 */
export class Refusal extends Error {
  override readonly name = 'Refusal';
}

/** By name, because the hook and the guard are built in two parts, each with its own class. */
export const isRefusal = (error: unknown): boolean =>
  error instanceof Error && error.name === 'Refusal';

/** Undefined where `work` is refused. For what is worth trying, and not worth failing over. */
export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

/** Undefined where `work` fails, for whatever cause. */
export function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** What to print for anything thrown. Never a stack trace. */
export function describeFailure(error: unknown): string {
  const message = messageOf(error)
    .split('\n')
    .map((line) => plain(line, 1000))
    .join('\n');
  if (isRefusal(error)) return `peer-policy: ${message}`;
  return [
    `peer-policy: internal error: ${message}`,
    'This is a fault in peer-policy, not in your project. Please report it; PEER_POLICY=off installs without the check.',
  ].join('\n');
}

/** The lockfile is in a format that is newer than this release. That must not fail an install. */
export class TooNew extends Refusal {
  get notice(): string {
    return `peer-policy: this install was not checked, because ${plain(this.message)}`;
  }
}

/** The lockfile does not have what the manifests say. An install would bring it up to date. */
export class Behind extends Refusal {}
