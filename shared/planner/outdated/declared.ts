// The packages that `outdated` looks at.
import { unknownName } from '../../graph/assume';
import { parseSpec } from '../../ranges/specs';
import { type Some, distinct, groupBy, sortBy } from '../../text/collections';
import { Refusal } from '../../text/errors';
import { matchNames } from '../../text/globs';
import { LONGEST_PATTERN } from '../../text/pattern';
import { splitSpec } from '../../text/words';
import type { LockedProject } from '../model/project';
import type { Slot } from '../model/slots';
import { type Goal, selectWorkspaces } from '../wishes/targets';

export interface Declared {
  name: string;
  /** The releases that the user asks about, if not all. */
  range?: string;
  slots: Some<Slot>;
}

/** A folder, a git commit and a workspace have no releases to take. */
const isFromRegistry = ({ name, declaration, current }: Slot) =>
  declaration && parseSpec(declaration.spec, name) && current?.version && !current.workspace;

/** The goal's specs may be globs. Without any, an alias that is meant to stay behind is left out. */
export function declaredIn({ graph, slots }: LockedProject, goal: Goal): Declared[] {
  const all = distinct(
    selectWorkspaces(graph, goal.workspaces).flatMap((workspace) =>
      [...workspace.root.dependencies.keys()].map((name) => slots.of(workspace, name)),
    ),
  ).filter(({ declaration }) => declaration);
  const specs = goal.specs.map(splitSpec);
  const names = distinct(all.map(({ name }) => name));
  for (const { name: pattern } of specs) {
    if (pattern.length > LONGEST_PATTERN)
      throw new Refusal(`a pattern may have ${LONGEST_PATTERN} characters at most.`);
    const where = goal.workspaces.length > 0 ? 'these workspaces' : 'this project';
    if (!pattern.startsWith('!') && !names.some(matchNames([pattern])))
      throw unknownName(pattern, names, `a dependency of ${where}`);
  }

  const isMatch = matchNames(specs.map(({ name }) => name));
  const isWanted = ({ name, onlyIfNamed }: Slot) =>
    specs.some((spec) => spec.name === name) ||
    (!onlyIfNamed && (specs.length === 0 || isMatch(name)));
  const wanted = sortBy(all.filter(isFromRegistry).filter(isWanted), ({ name }) => name);
  return groupBy(wanted, ({ name }) => name).map((same) => {
    const [{ name }] = same;
    const range = specs.findLast((spec) => matchNames([spec.name])(name))?.range;
    return { name, range: range || undefined, slots: same };
  });
}
