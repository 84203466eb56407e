// The pnpmfile. pnpm reads `hooks`; a project with hooks of its own calls `withPeerPolicy`.
import { basename } from 'node:path';
import { hasMisplacedOptional, translateOptional } from '../shared/ranges/optional';
import type { Fields } from '../shared/text/collections';
import { commandIn } from './command-line';
import { Guard } from './guard';
import { HiddenChecksum } from './no-checksum';
import { runsAScript } from './scripts';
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

function hooksFor(session: Session, own: Hooks, guard: Guard, checksum?: HiddenChecksum): Hooks {
  return {
    ...own,
    updateConfig: after<PnpmConfig>(own.updateConfig, (config) => guard.updateConfig(config)),
    readPackage: after<Fields>(own.readPackage, (manifest) => {
      if (!session.firstManifest && session.showsNoLockfile)
        checksum?.showEverywhere(session.major);
      if (hasMisplacedOptional(manifest)) guard.refuseMisplacedOptional(manifest);
      session.see(manifest);
      return then(guard.readPackage(), () => translateOptional(manifest));
    }),
    preResolution: (context: { wantedLockfile: Fields; lockfileDir: string }, ...rest: never[]) =>
      then(own.preResolution?.(context as never, ...rest), () => {
        session.stopSeeing();
        // What `deploy` writes for its target is compared with no checksum.
        if (context.lockfileDir === session.root || session.command !== 'deploy')
          checksum?.show(context.wantedLockfile);
        guard.preResolution(context.wantedLockfile);
      }),
    afterAllResolved: after<Fields>(own.afterAllResolved, (lockfile) => {
      guard.afterAllResolved(lockfile);
      checksum?.hide(lockfile);
      return lockfile;
    }),
  };
}

export function withPeerPolicy<T extends Pnpmfile>(pnpmfile?: T): T & Required<Pnpmfile> {
  const [session, own] = [new Session(), pnpmfile?.hooks ?? {}];
  return { ...(pnpmfile as T), hooks: hooksFor(session, own, new Guard(session, own, false)) };
}

/**
 * For a project with no other hook, whose lockfile then has no trace of this one. `entry` is the
 * pnpmfile's `module`.
 */
export function alone(entry: { filename: string }): Pnpmfile {
  const session = new Session();
  // Before a script, pnpm checks the lockfile without calling a hook, and would miss the checksum.
  if (runsAScript(commandIn(session.cheapArgs()))) return {};
  const guard = new Guard(session, {}, true);
  return guard.judgeOnLoad()
    ? {}
    : { hooks: hooksFor(session, {}, guard, new HiddenChecksum(entry.filename)) };
}

// The file may itself have been copied in as the pnpmfile.
export const { hooks } = (
  basename(__filename).includes('pnpmfile') ? alone({ filename: __filename }) : withPeerPolicy()
) as Required<Pnpmfile>;
