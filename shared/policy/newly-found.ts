// Releases up to 0.3.0 judged what the lockfile offers, and not what Node loads. A project that moves
// on from one of them has findings that nobody has caused, and they must not turn it red.
import { type Graph, isLinked } from '../graph/graph';
import { isAstray } from '../graph/loads';
import { sectionOf } from '../graph/manifest';
import type { Path } from '../graph/path';
import { versionsOf } from '../rules/duplicate';
import type { Finding } from '../rules/rule';
import { distinct, keyOf } from '../text/collections';
import { type BaselineEntry, entryOf } from './baseline';
import type { Judged, Terms } from './classify';
import { judge } from './verdict';

/** Whether each step is a dependency, or a library's own copy of its peer. */
function isDeclaredWay(path: Path, { workspace }: Finding): boolean {
  return path.toArray().every((copy, index, all) => {
    const parent = all[index - 1] ?? workspace?.root;
    const holder = parent && isLinked(parent) ? parent.workspace?.root : parent;
    return [...(holder?.dependencies.values() ?? [])].includes(copy);
  });
}

/** Those releases had another model of Bun's isolated linker, for peers that nobody declares. */
const isRemodelled = ({ dialect }: Graph) => dialect.manager === 'bun' && !dialect.hoists;

function isNew(graph: Graph, finding: Finding): boolean {
  const { rule, request, copies = [], workspace, peer = '' } = finding;
  if (rule === 'unshared' || (request && isAstray(request.peer))) return true;
  if (rule === 'duplicate') {
    const isPlain = distinct(versionsOf(finding)).length === copies.length;
    return !isPlain || !copies.every((path) => isDeclaredWay(path, finding));
  }
  // They did not look below a peer that pnpm installs for an injected workspace.
  const path = request?.path;
  if (path?.toArray().some(({ injected }) => injected) && !isDeclaredWay(path, finding))
    return true;
  return Boolean(
    request && workspace && isRemodelled(graph) && !sectionOf(workspace.manifest, peer),
  );
}

export interface Migration {
  added: Judged[];
  /** Entries for what those releases reported, and Node does not load. */
  dropped: BaselineEntry[];
}

export function newlyFound(graph: Graph, terms: Terms): Migration {
  const { findings, repaired } = judge(graph, terms);
  const dropped = repaired.filter(({ rule }) => rule === 'duplicate' || isRemodelled(graph));
  // An entry whose count of copies was wrong gives way to the right one.
  const subjectOf = (entry: BaselineEntry) =>
    keyOf(entry.workspace, entry.rule, entry.peer, entry.package);
  const replaced = new Set(dropped.map(subjectOf));
  const added = findings.filter(
    (finding) =>
      !finding.entry &&
      finding.exception?.level !== 'warn' &&
      (isNew(graph, finding) || replaced.has(subjectOf(entryOf(finding)))),
  );
  return { added, dropped };
}
