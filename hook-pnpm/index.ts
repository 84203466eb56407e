// The pnpmfile. pnpm reads `hooks`; a project with hooks of its own calls `withPeerPolicy`.
import { basename } from 'node:path';
import { hasMisplacedOptional, translateOptional } from '../shared/ranges/optional';
import type { Fields } from '../shared/text/collections';
import { Alone } from './alone';
import { Guard } from './guard';
import { type PnpmConfig, Session } from './session';
import { then } from './stop';

type Hook = (value: never, ...rest: never[]) => unknown;

export interface Pnpmfile {
  hooks?: Record<string, Hook | undefined>;
}

type Hooks = Required<Pnpmfile>['hooks'];

/** Runs the project's own hook first, and stays synchronous if that is. */
const after =
  <T>(own: Hook | undefined, ours: (value: T) => unknown) =>
  (value: T, ...rest: never[]) =>
    // A hook that forgot to return gets pnpm's own error.
    then(
      (own ? own(value as never, ...rest) : value) as T | Promise<T>,
      (resolved) => resolved && ours(resolved),
    );

function hooksFor(session: Session, own: Hooks, guard: Guard, alone?: Alone): Hooks {
  const updateConfig = after<PnpmConfig>(own.updateConfig, (config) => {
    alone?.updateConfig(config);
    return guard.updateConfig(config);
  });
  return {
    ...own,
    // The commands can then tell that no code of the project's changes a registry.
    updateConfig: Object.assign(updateConfig, { isOurs: !own.updateConfig }),
    readPackage: after<Fields>(own.readPackage, (manifest) => {
      if (hasMisplacedOptional(manifest)) guard.refuseMisplacedOptional(manifest);
      session.see(manifest);
      const translated = translateOptional(manifest);
      if (translated !== manifest) alone?.sawOptional();
      return then(guard.readPackage(), () => translated);
    }),
    preResolution: (context: { wantedLockfile: Fields; lockfileDir: string }, ...rest: never[]) =>
      then(own.preResolution?.(context as never, ...rest), () => {
        session.stopSeeing();
        alone?.preResolution(context.wantedLockfile, context.lockfileDir);
        guard.preResolution(context.wantedLockfile);
      }),
    afterAllResolved: after<Fields>(own.afterAllResolved, (lockfile) => {
      guard.afterAllResolved(lockfile);
      alone?.afterAllResolved(lockfile);
      return lockfile;
    }),
  };
}

export function withPeerPolicy<T extends Pnpmfile>(pnpmfile?: T): T & Required<Pnpmfile> {
  const [session, own] = [new Session(process.platform), pnpmfile?.hooks ?? {}];
  return { ...(pnpmfile as T), hooks: hooksFor(session, own, new Guard(session, own)) };
}

/**
 * For a project with no other hook, whose lockfile then has no trace of this one. `entry` is the
 * pnpmfile's `module`.
 */
export function alone(entry: { filename: string }, platform: string = process.platform): Pnpmfile {
  const session = new Session(platform);
  const guard = new Guard(session, {});
  const decisions = new Alone(session, guard, entry.filename);
  if (session.knowsCommandOnLoad() && !decisions.needsHooks()) return {};
  return { hooks: hooksFor(session, {}, guard, decisions) };
}

// The file may itself have been copied in as the pnpmfile.
export const { hooks } = (
  basename(__filename).includes('pnpmfile') ? alone({ filename: __filename }) : withPeerPolicy()
) as Required<Pnpmfile>;
