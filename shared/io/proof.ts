// Having the manager show that it runs the check, before `init` promises that it will.
import { Refusal } from '../text/errors';
import { excerptOf } from './excerpt';
import type { Outcome } from './process';

export interface Proof {
  /** A sentence on the installs that are not checked, or that fail already, and why. */
  gap?: string;
  /** No install is checked, so CI needs a step of its own. */
  isUnguarded?: boolean;
  /** No setting is the cause, so the set-up would be of no use to colleagues either. */
  isFutile?: boolean;
}

/** No such mode exists, so the check stops any install that reaches it, and names this word. */
const PROBE = 'init-proof';

/** Runs the manager with the given variables. */
type Trial = (env: Record<string, string>) => Promise<Outcome>;

const inMode = (mode: string) => ({ PEER_POLICY: mode, VALIDATE_PEER_DEPENDENCIES: '' });

const failure = (what: string, { output }: Outcome) =>
  new Refusal(`the set-up could not be proved, because ${what} fails:\n${excerptOf(output)}`);

/** Throws unless the install goes through with the check on. Findings are not held against it. */
export async function provePasses(what: string, trial: Trial): Promise<void> {
  const outcome = await trial(inMode('warn'));
  if (outcome.status !== 0) throw failure(what, outcome);
}

/** Whether the check can stop this install. Throws if something else does. */
export async function canStop(what: string, trial: Trial): Promise<boolean> {
  const outcome = await trial(inMode(PROBE));
  if (outcome.status !== 0 && !outcome.output.includes(PROBE)) throw failure(what, outcome);
  return outcome.status !== 0;
}

/** For a manager that went through an install without the check. */
export const notGuarded = (manager: string, setting: string | undefined): Proof => ({
  isUnguarded: true,
  isFutile: !setting,
  gap: setting
    ? `Installs are not checked wherever ${setting} is set, as it is here: ${manager} then does not run the check.`
    : `Installs are not checked: in a trial install, this release of ${manager} did not run the check.`,
});
