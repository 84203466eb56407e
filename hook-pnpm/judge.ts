// The hook's verdicts. This is most of the bundle, and it is loaded only when there is something to
// judge.
import { isCI } from 'ci-info';
import { join, posix } from 'node:path';
import { type Config, type Known, readConfig } from '../managers/pnpm/config';
import { pnpmDrift } from '../managers/pnpm/drift';
import { toGraph } from '../managers/pnpm/graph';
import type { Member } from '../managers/pnpm/instances';
import { lockfilePaths, mergesLockfiles } from '../managers/pnpm/lockfile-paths';
import { Lock } from '../managers/pnpm/lockfile/lock';
import { readLock } from '../managers/pnpm/lockfile/read';
import { readManifestIn } from '../managers/pnpm/manifests';
import { readWith } from '../managers/pnpm/own-hooks';
import { pnpmfilesOf } from '../managers/pnpm/pnpmfile';
import { LOCKFILE } from '../managers/pnpm/root';
import { workspaceFolders, workspacesUseOptional } from '../managers/pnpm/workspaces';
import type { Graph } from '../shared/graph/graph';
import { SECTIONS, refuseMisplacedOptional } from '../shared/graph/manifest';
import { recordReads } from '../shared/io/files';
import type { Memory } from '../shared/io/memory';
import { readTerms } from '../shared/io/terms';
import type { Terms } from '../shared/policy/classify';
import { installsAreUnchecked, today } from '../shared/policy/switches';
import { type Verdict, judge } from '../shared/policy/verdict';
import { usesOptional } from '../shared/ranges/optional';
import { styleFor } from '../shared/report/layout';
import { renderNotice, renderVerdict } from '../shared/report/text';
import { type Fields, fieldsOf, isFalse, isTrue, once, stringOf } from '../shared/text/collections';
import { Refusal, TooNew } from '../shared/text/errors';
import type { Install } from './resolves-again';
import { takeUnsaved, withEdits } from './unsaved';

export { readTerms };

/** What a lockfile that passes tells of the next install. */
export interface Facts {
  isBehind: boolean;
  isPartial: boolean;
  hasChecksum: boolean;
  /** A workspace has an `optional:` range, which pnpm cannot read without us. */
  usesOptional: boolean;
  /** By a setting, or because the lockfile is in a format that pnpm converts. */
  mayAlwaysResolve: boolean;
}

export type Judgement =
  /** `files` are those that were read. */
  | { status: 'passed'; notice: string; facts: Facts; files: string[]; memory?: Memory }
  | {
      status: 'failed';
      report(): string;
      isBehind(): boolean;
      /** Every error is about a workspace's own peer range. */
      isOfWorkspaces: boolean;
    }
  | { status: 'unreadable'; refusal: Refusal }
  /** The lockfile is from a pnpm that is newer than we are. */
  | { status: 'unchecked'; notice: string }
  | { status: 'absent' }
  | { status: 'merging' };

function toOutcome(config: Config, verdict: Verdict, members: Member[]): Judgement {
  const isBehind = once(() => pnpmDrift(config, verdict.graph, members) !== undefined);
  if (verdict.ok) {
    const facts = {
      get isBehind() {
        return isBehind();
      },
      isPartial: verdict.graph.partial,
      hasChecksum: members.some(({ lock }) => lock.fields.pnpmfileChecksum),
      usesOptional: members.some(({ workspace }) => usesOptional(workspace.manifest.fields)),
      mayAlwaysResolve:
        members.some(({ lock }) => lock.major === 6) ||
        ['lockfile', 'preferFrozenLockfile'].some((name) => isFalse(config.get(name))),
    };
    return { status: 'passed', notice: renderNotice(verdict), facts, files: [] };
  }
  const isOfWorkspaces = verdict.findings.every(
    ({ level, request, rule }) =>
      level !== 'error' || request?.requester.workspace || rule === 'dev-mismatch',
  );
  return {
    status: 'failed',
    isOfWorkspaces,
    report: () => renderVerdict(verdict, styleFor(process.stderr)),
    isBehind,
  };
}

function unlessTooNew(work: () => Judgement): Judgement {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooNew) return { status: 'unchecked', notice: error.notice };
    throw error;
  }
}

function judgeFiles(config: Config, terms: Terms): Judgement {
  if (mergesLockfiles(config)) return { status: 'merging' };
  try {
    return unlessTooNew(() => {
      const locks = lockfilePaths(config).flatMap((file) => readLock(config.root, file) ?? []);
      if (locks.length === 0) return { status: 'absent' };
      const others = config.sharedLockfile ? [] : workspaceFolders(config);
      const { graph, members } = toGraph(config, locks, others);
      return toOutcome(config, judge(graph, terms), members);
    });
  } catch (refusal) {
    if (!(refusal instanceof Refusal)) throw refusal;
    return { status: 'unreadable', refusal };
  }
}

/** With the check switched off nothing fails, and the lockfile is read only for its facts. */
const termsFor = (root: string): Terms =>
  installsAreUnchecked(process.env)
    ? { policy: undefined, baseline: [], warnOnly: true, ignoredPeers: [], today: today() }
    : readTerms(root);

/** Judges the lockfile as it is on disk. A bad policy throws, since no install can repair it. */
export function judgeLockfile(root: string, known: Known, circumstances: string): Judgement {
  const reads = recordReads();
  const terms = termsFor(root);
  const config = readConfig(root, known);
  // The project's own hooks are part of what the verdict depends on.
  pnpmfilesOf(config);
  // A new workspace's lockfile, a branch's, or a policy under a wrong name would change none of
  // the files that were read.
  const canBeRemembered =
    config.sharedLockfile && !isTrue(config.get('gitBranchLockfile')) && terms.policy !== undefined;
  const outcome = judgeFiles(config, terms);
  if (outcome.status !== 'passed') return outcome;
  // Working these out reads more files, so it comes before the list of them is taken.
  const facts = { ...outcome.facts };
  const memory = { circumstances, files: [...reads.stamps], notice: outcome.notice, facts };
  return {
    ...outcome,
    facts,
    files: [...reads.stamps.keys()],
    memory: canBeRemembered ? memory : undefined,
  };
}

/** What decides whether an install is frozen, before pnpm has shown any hook its config. */
export function installSettings({
  root,
  known,
}: {
  root: string;
  known: Known;
}): Install['config'] & { sharedLockfile: boolean } {
  const { get, sharedLockfile } = readConfig(root, known);
  const flag = (name: string) => (get(name) === undefined ? undefined : isTrue(get(name)));
  return {
    ci: flag('ci') ?? isCI,
    frozenLockfile: flag('frozenLockfile'),
    preferFrozenLockfile: flag('preferFrozenLockfile'),
    lockfileOnly: flag('lockfileOnly'),
    offline: flag('offline'),
    sharedLockfile,
  };
}

/**
 * Whether even a frozen install has hooks, and so needs their checksum: ours for `optional:`, or
 * those of the user's global pnpmfile, for which pnpm 10 and later take the checksum of ours.
 */
export function needsChecksum(root: string, known: Known, mayUseOptional: boolean): boolean {
  const config = readConfig(root, known);
  return (
    (config.major() !== 9 && Boolean(config.get('globalPnpmfile'))) ||
    (mayUseOptional && workspacesUseOptional(config))
  );
}

export const isMerging = (root: string, known: Known): boolean =>
  mergesLockfiles(readConfig(root, known));

/**
 * Every workspace's manifest after the project's own hook, by folder. It is a promise only if the
 * hook gives one.
 */
export function rewriteWorkspaces(
  root: string,
  known: Known,
  readPackage: unknown,
): Map<string, Fields> | Promise<Map<string, Fields>> {
  const folders = workspaceFolders(readConfig(root, known));
  const results = folders.map((folder) =>
    readWith(readPackage, readManifestIn(join(root, folder))?.manifest.fields ?? {}),
  );
  const byFolder = (manifests: unknown[]) =>
    new Map(folders.map((folder, index) => [folder, fieldsOf(manifests[index])]));
  return results.some((result) => result instanceof Promise)
    ? Promise.all(results).then(byFolder)
    : byFolder(results);
}

export const hasSharedLockfile = (root: string, known: Known): boolean =>
  readConfig(root, known).sharedLockfile;

/**
 * With a lockfile for each workspace, pnpm 12 does not say whose it is. It reads that workspace's
 * manifest first; among namesakes, the most alike is meant.
 */
function ownersOf(
  config: Config,
  lock: Lock,
  folders: string[],
  first: Fields | undefined,
): string[] {
  const specifiers = lock.importers.get('.')?.specifiers ?? new Map<string, string>();
  const scored = folders.map((folder) => {
    const { manifest } = readManifestIn(posix.join(config.root, folder)) ?? {};
    const declared = new Map(SECTIONS.flatMap((section) => [...(manifest?.[section] ?? [])]));
    const names = new Set([...declared.keys(), ...specifiers.keys()]);
    const distance = [...names].reduce(
      (sum, name) =>
        sum +
        (declared.get(name) === specifiers.get(name)
          ? 0
          : declared.has(name) && specifiers.has(name)
            ? 1
            : 2),
      0,
    );
    return { folder, distance, wasRead: first?.name === manifest?.name };
  });
  const candidates = scored.some(({ wasRead }) => wasRead)
    ? scored.filter(({ wasRead }) => wasRead)
    : scored;
  const least = Math.min(...candidates.map(({ distance }) => distance));
  return candidates.filter(({ distance }) => distance === least).map(({ folder }) => folder);
}

/**
 * Whether the lockfile on disk has workspaces that this install does not see, as in a Docker layer.
 */
function lostWorkspaces(config: Config, graph: Graph): boolean {
  try {
    return lockfilePaths(config).some(
      (file) => (readLock(config.root, file)?.importers.size ?? 0) > graph.workspaces.length,
    );
  } catch {
    return false;
  }
}

interface Resolution {
  /** The first manifest that `readPackage` was given. */
  firstManifest?: Fields;
  /** The command changes what it was asked to, and saves that only after us. */
  edits?: boolean;
}

/** Judges a lockfile that pnpm has in memory. */
export const judgeResolved = (...call: Parameters<typeof judgeDocument>): Judgement =>
  unlessTooNew(() => judgeDocument(...call));

function judgeDocument(
  root: string,
  known: Known,
  document: Fields,
  { firstManifest, edits }: Resolution = {},
): Judgement {
  const terms = readTerms(root);
  const config = readConfig(root, edits ? withEdits(known, document) : known);
  const folders = config.sharedLockfile ? [] : workspaceFolders(config);
  const owners = config.sharedLockfile
    ? [config.lockfileFolder]
    : ownersOf(config, new Lock(LOCKFILE, document), folders, firstManifest);
  const { graph, members } = toGraph(
    config,
    owners.map((folder) => new Lock(posix.join(folder, LOCKFILE), document)),
    folders,
  );
  if (edits) graph.unsaved = once(() => takeUnsaved(config, members));
  const verdict = judge(graph, terms);
  const isPartial = verdict.findings.some(({ entry }) => entry) && lostWorkspaces(config, graph);
  return toOutcome(
    config,
    isPartial ? judge({ ...graph, partial: true }, terms) : verdict,
    members,
  );
}

/** A published package's devDependencies are never installed, so only a workspace's count. */
export function refuseMisplaced(root: string, known: Known, manifest: Fields): void {
  const config = readConfig(root, known);
  const folder = workspaceFolders(config).find(
    (one) => readManifestIn(posix.join(root, one))?.manifest.name === stringOf(manifest.name),
  );
  if (folder) refuseMisplacedOptional(posix.join(folder, 'package.json'), manifest);
  else
    refuseMisplacedOptional(`${stringOf(manifest.name)}@${stringOf(manifest.version)}`, {
      ...manifest,
      devDependencies: undefined,
    });
}
