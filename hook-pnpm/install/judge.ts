// The hook's verdicts. This is most of the bundle, and it is loaded only when there is something to judge.
import { posix } from 'node:path';
import { type Fields, stringOf } from '../../shared/collections';
import { Refusal } from '../../shared/errors';
import type { Graph } from '../../shared/graph/graph';
import { recordReads } from '../../shared/io/files';
import { SECTIONS, refuseMisplacedOptional } from '../../shared/manifest';
import { readTerms } from '../../shared/policy/terms';
import { styleFor } from '../../shared/report/layout';
import { renderNotice, renderVerdict } from '../../shared/report/text';
import { type Verdict, judge } from '../../shared/verdict';
import { Drift } from '../behind';
import { type Config, readConfig } from '../config';
import { type Member, toGraph } from '../graph';
import { Lock } from '../lockfile/lock';
import { LOCKFILE, lockfilePaths, readLock } from '../lockfile/read';
import { readManifestIn, workspaceFolders } from '../workspaces';
import { type Memory, circumstances } from './memory';

export { readTerms };

export type Outcome =
  | { status: 'passed'; notice: string; memory?: Memory; isBehind(): boolean }
  | { status: 'failed'; report(): string; isBehind(): boolean }
  | { status: 'unreadable'; refusal: Refusal }
  | { status: 'absent' };

function toOutcome(config: Config, verdict: Verdict, members: Member[]): Outcome {
  const isBehind = () => {
    const drift = new Drift(config, verdict.graph, members[0]?.lock);
    return Boolean(drift.inSettings()) || members.some((member) => drift.inManifest(member));
  };
  if (verdict.ok) return { status: 'passed', notice: renderNotice(verdict), isBehind };
  return { status: 'failed', report: () => renderVerdict(verdict, styleFor(process.stderr)), isBehind };
}

/** Judges the lockfile as it is on disk. A bad policy throws, since no install can repair it. */
export function judgeLockfile(root: string): Outcome {
  const before = circumstances(root);
  const { result, stamps } = recordReads(() => {
    const terms = readTerms(root);
    const config = readConfig(root);
    try {
      const locks = lockfilePaths(config).flatMap((file) => readLock(root, file) ?? []);
      if (locks.length === 0) return { config, outcome: { status: 'absent' } as const };
      const { graph, members } = toGraph(config, locks, config.sharedLockfile ? [] : workspaceFolders(config));
      return { config, outcome: toOutcome(config, judge(graph, terms), members) };
    } catch (refusal) {
      if (!(refusal instanceof Refusal)) throw refusal;
      return { config, outcome: { status: 'unreadable', refusal } as const };
    }
  });
  const { config, outcome } = result;
  // A new workspace with a lockfile of its own would change none of the files that were read.
  const canBeRemembered = outcome.status === 'passed' && config.sharedLockfile;
  return canBeRemembered ? { ...outcome, memory: { circumstances: before, files: [...stamps], notice: outcome.notice } } : outcome;
}

export const hasSharedLockfile = (root: string): boolean => readConfig(root).sharedLockfile;

/** With a lockfile for each workspace, pnpm 12 does not say whose it is. It reads that workspace's manifest first; among namesakes, the most alike is meant. */
function ownersOf(config: Config, lock: Lock, folders: string[], first: Fields | undefined): string[] {
  const specifiers = lock.importers.get('.')?.specifiers ?? new Map<string, string>();
  const scored = folders.map((folder) => {
    const { manifest } = readManifestIn(posix.join(config.root, folder)) ?? {};
    const declared = new Map(SECTIONS.flatMap((section) => [...(manifest?.[section] ?? [])]));
    const names = new Set([...declared.keys(), ...specifiers.keys()]);
    const distance = [...names].reduce(
      (sum, name) => sum + (declared.get(name) === specifiers.get(name) ? 0 : declared.has(name) && specifiers.has(name) ? 1 : 2),
      0,
    );
    return { folder, distance, wasRead: first?.name === manifest?.name };
  });
  const candidates = scored.some(({ wasRead }) => wasRead) ? scored.filter(({ wasRead }) => wasRead) : scored;
  const least = Math.min(...candidates.map(({ distance }) => distance));
  return candidates.filter(({ distance }) => distance === least).map(({ folder }) => folder);
}

/** Whether the lockfile on disk has workspaces that this install does not see, as in a Docker layer. */
function lostWorkspaces(config: Config, graph: Graph): boolean {
  try {
    return lockfilePaths(config).some((file) => (readLock(config.root, file)?.importers.size ?? 0) > graph.workspaces.length);
  } catch {
    return false;
  }
}

/** Judges the lockfile that pnpm has just resolved. `first` is the first manifest that `readPackage` was given. */
export function judgeResolved(root: string, document: Fields, first: Fields | undefined): Outcome {
  const terms = readTerms(root);
  const config = readConfig(root);
  const folders = config.sharedLockfile ? [] : workspaceFolders(config);
  const owners = config.sharedLockfile ? [config.lockfileFolder] : ownersOf(config, new Lock(LOCKFILE, document), folders, first);
  const { graph, members } = toGraph(
    config,
    owners.map((folder) => new Lock(posix.join(folder, LOCKFILE), document)),
    folders,
  );
  const verdict = judge(graph, terms);
  const isPartial = verdict.findings.some(({ entry }) => entry) && lostWorkspaces(config, graph);
  return toOutcome(config, isPartial ? judge({ ...graph, partial: true }, terms) : verdict, members);
}

/** A published package's devDependencies are never installed, so only a workspace's count. */
export function refuseMisplaced(root: string, manifest: Fields): void {
  const config = readConfig(root);
  const folder = workspaceFolders(config).find((one) => readManifestIn(posix.join(root, one))?.manifest.name === stringOf(manifest.name));
  if (folder) refuseMisplacedOptional(posix.join(folder, 'package.json'), manifest);
  else refuseMisplacedOptional(`${stringOf(manifest.name)}@${stringOf(manifest.version)}`, { ...manifest, devDependencies: undefined });
}
