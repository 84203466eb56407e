// The workspaces of a monorepo declare much the same packages, so one conflict fails in many of them
// in the same way. It is searched once, and the failure is used again wherever every package in its
// derivation stands alike.
import { type Workspace, label } from '../../graph/graph';
import type { Finding } from '../../rules/rule';
import { distinct, ensure, groupBy, keyOf } from '../../text/collections';
import type { Conflict } from '../model/conflicts';
import type { Model } from '../model/model';
import { type Moves, versionIn } from '../model/moves';
import type { Slot } from '../model/slots';
import { type Failure, conflictsIn } from './failure';

interface Known {
  failure: Failure;
  /** The declared packages and peers in the derivation. */
  names: string[];
  /** One finding for each asker and peer in it, of which the policy may say more elsewhere. */
  findings: Finding[];
  standing: string;
}

/** Tells apart the slots that a search treats differently. */
type Freedom = (slot: Slot) => string;

export class Repeats {
  private readonly known = new Map<string, Known[]>();

  constructor(
    private readonly model: Model,
    private readonly moves: Moves,
  ) {}

  private standingIn(
    workspace: Workspace,
    { names, findings }: Pick<Known, 'names' | 'findings'>,
    freedomOf: Freedom,
  ) {
    const { project } = this.model;
    const lines = names.map((name) => {
      const slot = project.slots.providing(workspace, name);
      const isShared = slot.users.length > 1 || slot.users[0] !== workspace;
      const kind = isShared ? slot.order : (slot.immovable ?? slot.declaration?.kind);
      return keyOf(slot.current?.version, versionIn(this.moves, slot), kind, freedomOf(slot));
    });
    const verdicts = findings.map((one) => {
      const judged = project.foresee({ ...one, workspace });
      return keyOf(judged?.level, judged?.inherited, project.hasAlready({ ...one, workspace }));
    });
    return keyOf(...lines, ...verdicts);
  }

  /**
   * The failure of a like conflict under the same `limits`, or else what `search` comes to. The slots
   * in it may be another workspace's, so no search may jump back on it.
   */
  solve(
    conflict: Conflict,
    limits: string,
    freedomOf: Freedom,
    search: (conflict: Conflict) => Failure | undefined,
  ) {
    const { constraint, finding, isOptional } = conflict;
    if (!constraint) return search(conflict);
    const { workspace, requirement } = constraint;
    const chain = requirement.chain().map(label);
    const key = keyOf(limits, isOptional, requirement.name, finding?.found, ...chain);
    const alike = ensure(this.known, key, () => []);
    const known = alike.find((one) => one.standing === this.standingIn(workspace, one, freedomOf));
    const failure = known?.failure ?? search(conflict);
    if (known || !failure) return failure;

    const conflicts = conflictsIn(failure);
    // A derivation that reaches into another workspace says nothing of a third.
    const isLocal = ({ constraint, lockstep }: Conflict) =>
      (constraint ?? lockstep)?.workspace === workspace;
    if (!conflicts.every(isLocal)) return failure;
    const slots = conflicts.flatMap((one) => one.slots.filter(({ isDeep }) => !isDeep));
    const findings = groupBy(
      conflicts.flatMap((one) => one.finding ?? []),
      (one) => keyOf(one.package, one.peer),
    ).map(([first]) => first);
    const parts = { names: distinct(slots.map(({ name }) => name)), findings };
    alike.push({ ...parts, failure, standing: this.standingIn(workspace, parts, freedomOf) });
    return failure;
  }
}
