// What the hook knows of the pnpm command that it has been loaded for.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Known } from '../managers/pnpm/config';
import { LIVE_SETTINGS } from '../managers/pnpm/live';
import { MANIFEST_FILES, WORKSPACE_FILE, findRoot } from '../managers/pnpm/root';
import type { Workspace } from '../shared/graph/graph';
import { findUp, peekJson } from '../shared/io/files';
import { circumstancesOf } from '../shared/io/memory';
import { writeAtomically } from '../shared/io/write';
import { POLICY_FILE } from '../shared/policy/files';
import { type Fields, fieldsOf, keyOf, once } from '../shared/text/collections';
import { commandIn, flagIn, pnpmArguments, runsInsidePnpm } from './command-line';
import { type Install, resolvesElsewhere } from './resolves-again';

export type PnpmConfig = Install['config'] & {
  dir?: string;
  workspaceDir?: string;
  global?: boolean;
  lockfile?: unknown;
  pnpmfile?: unknown;
  savePeer?: boolean;
  sharedWorkspaceLockfile?: boolean;
  packageManager?: { version?: string };
  extraEnv?: { npm_command?: string };
  optimisticRepeatInstall?: boolean;
};

/** pnpm 12 runs `updateConfig` in one process and the other hooks in another. */
interface Handover {
  pnpm: number;
  live: Fields;
}

const identityOf = ({ name, version }: { name?: unknown; version?: unknown }) =>
  keyOf(String(name), String(version));

export class Session {
  config: PnpmConfig | undefined;
  firstManifest: Fields | undefined;
  /**
   * The workspaces' manifests, by folder, after a direct call of the project's own `readPackage`.
   */
  rewritten: Map<string, Fields> | undefined;
  /**
   * The manifests that pnpm has shown us. Where two with one name differ in their peers, neither
   * counts.
   */
  private readonly seen = new Map<string, Fields | undefined>();
  private hasSeenWorkspaces = false;

  readonly args = once(pnpmArguments);

  /** The same, but none where reading them would start PowerShell. For what is only a saving. */
  cheapArgs = (): string[] =>
    ((runsInsidePnpm() || process.platform !== 'win32') && this.args()) || [];

  /**
   * pnpm 9 and pnpm 12's later processes get no config, and with `--dir` the working folder says
   * nothing.
   */
  get root(): string {
    const { workspaceDir, dir } = this.config ?? {};
    if (workspaceDir ?? dir) return workspaceDir ?? findUp(dir ?? '', ...MANIFEST_FILES) ?? '';
    const home = findUp(
      __dirname.replace(/[\\/]node_modules[\\/].*/, ''),
      '.pnpmfile.cjs',
      '.pnpmfile.mjs',
      POLICY_FILE,
    );
    return home && [WORKSPACE_FILE, ...MANIFEST_FILES].some((name) => existsSync(join(home, name)))
      ? home
      : findRoot(process.cwd());
  }

  /** By its full name. Undefined where pnpm does not say and its command line cannot be read. */
  get command(): string | undefined {
    const told = runsInsidePnpm() ? undefined : this.config?.extraEnv?.npm_command;
    return told && told !== 'with' ? commandIn([told]) : commandIn(this.args() ?? []);
  }

  /** Whether the command works on something other than the project's own install. */
  get isElsewhere(): boolean {
    return this.isGlobal || resolvesElsewhere(this.command);
  }

  get isGlobal(): boolean {
    return this.config && !runsInsidePnpm()
      ? this.config.global === true
      : (this.args() ?? []).some((word) => word === '-g' || word === '--global');
  }

  /** pnpm 10 drops the root's `preResolution` where each workspace has a lockfile of its own. */
  get showsNoLockfile(): boolean {
    const { major, config } = this;
    return major === 9 || (major === 10 && config?.sharedWorkspaceLockfile === false);
  }

  see(manifest: Fields): void {
    this.firstManifest ??= manifest;
    if (this.hasSeenWorkspaces) return;
    const key = identityOf(manifest);
    const peersOf = (fields?: Fields) =>
      JSON.stringify([fields?.peerDependencies, fields?.peerDependenciesMeta]);
    this.seen.set(
      key,
      this.seen.has(key) && peersOf(this.seen.get(key)) !== peersOf(manifest)
        ? undefined
        : manifest,
    );
  }

  /** What pnpm reads from here on are packages, and half-made edits. */
  stopSeeing(): void {
    this.hasSeenWorkspaces = true;
  }

  private get handoverFile(): string {
    return join(this.root, 'node_modules', '.cache', 'peer-policy', 'settings.json');
  }

  private get live(): Fields {
    const config = fieldsOf(this.config);
    if (this.config) return Object.fromEntries(LIVE_SETTINGS.map((name) => [name, config[name]]));
    const handover = runsInsidePnpm()
      ? undefined
      : (peekJson(this.handoverFile) as Partial<Handover>);
    return handover?.pnpm === process.ppid ? fieldsOf(handover.live) : {};
  }

  /**
   * Leaves the settings for pnpm 12's next process. Call it only where hooks may have changed them.
   */
  handOver(): void {
    if (!runsInsidePnpm())
      writeAtomically(
        this.handoverFile,
        JSON.stringify({ pnpm: process.ppid, live: this.live } satisfies Handover),
      );
  }

  get major(): number {
    if (!runsInsidePnpm()) return 12;
    // pnpm 11 no longer tells hooks its version.
    return this.config ? Number.parseInt(this.config.packageManager?.version ?? '11', 10) : 9;
  }

  get circumstances(): string {
    const { major, live } = this.known;
    return circumstancesOf(this.root, major, live, process.cwd());
  }

  get known(): Known {
    const { major, seen, rewritten } = this;
    // pnpm 12 does not pass a flag on in the config.
    const merges =
      hasBranchLockfiles(this.root) && flagIn(this.args() ?? [], 'merge-git-branch-lockfiles');
    const live = { ...this.live, ...(merges && { mergeGitBranchLockfiles: true }) };
    const hooked = ({ path, manifest }: Workspace) =>
      (manifest.name && seen.get(identityOf(manifest))) || rewritten?.get(path);
    return { major, live, hooked };
  }
}

/** A cheap look, so that a usual install need not load the readers. */
export function hasBranchLockfiles(root: string): boolean {
  return readdirSync(root).some((name) => /^pnpm-lock\..+\.yaml$/.test(name));
}
