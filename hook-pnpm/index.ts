// The pnpmfile. pnpm reads `hooks`; a project with hooks of its own calls `withPeerPolicy`.
import { hasMisplacedOptional, translateOptional } from '../shared/optional';
import { Guard, type PnpmConfig } from './install/guard';

type Hook = (value: never, ...rest: never[]) => unknown;

export interface Pnpmfile {
  hooks?: Record<string, Hook | undefined>;
}

const guard = new Guard();

/** Runs the project's own hook first, and stays synchronous if that is. */
const after =
  <T>(own: Hook | undefined, ours: (value: T) => T) =>
  (value: T, ...rest: never[]) => {
    const result = (own ? own(value as never, ...rest) : value) as T | Promise<T>;
    // A hook that forgot to return gets pnpm's own error.
    const next = (resolved: T) => resolved && ours(resolved);
    return result instanceof Promise ? result.then(next) : next(result);
  };

export function withPeerPolicy<T extends Pnpmfile>(pnpmfile?: T): T & Required<Pnpmfile> {
  const own = pnpmfile?.hooks ?? {};
  const ours = {
    updateConfig: after<PnpmConfig>(own.updateConfig, (config) => guard.updateConfig(config)),
    readPackage: after<Record<string, unknown>>(own.readPackage, (manifest) => {
      if (hasMisplacedOptional(manifest)) guard.refuseMisplacedOptional(manifest);
      guard.readPackage(manifest);
      return translateOptional(manifest);
    }),
    afterAllResolved: after<Record<string, unknown>>(own.afterAllResolved, (lockfile) => {
      guard.afterAllResolved(lockfile);
      return lockfile;
    }),
  };
  return { ...(pnpmfile as T), hooks: { ...own, ...ours } };
}

export const { hooks } = withPeerPolicy();
