// What the hook knows of the pnpm command that it has been loaded for.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Known } from '../managers/pnpm/config';
import { LIVE_SETTINGS } from '../managers/pnpm/live';
import { MANIFEST_FILES, WORKSPACE_FILE, findRoot } from '../managers/pnpm/root';
import { majorOf } from '../managers/pnpm/release';
import type { Workspace } from '../shared/graph/graph';
import { findUp, peekJson } from '../shared/io/files';
import { circumstancesOf, noteIn } from '../shared/io/memory';
import { writeAtomically } from '../shared/io/write';
import { POLICY_FILE } from '../shared/policy/files';
import { type Fields, fieldsOf, keyOf, once } from '../shared/text/collections';
import { commandIn, flagIn, settingsIn } from './command-line';
import { readNote } from './first-process';
import { pnpmArguments, runningVersion, runsInsidePnpm } from './pnpm-process';
import { type Install, resolvesElsewhere } from './resolves-again';

export type PnpmConfig = Install['config'] & {
  dir?: string;
  workspaceDir?: string;
  global?: boolean;
  lockfile?: unknown;
  pnpmfile?: unknown;
  savePeer?: boolean;
  extraEnv?: { npm_command?: string };
  optimisticRepeatInstall?: boolean;
};

// Synchronous, because the last verdict may be taken while the process exits.
export const judging = () => require('./judge') as typeof import('./judge');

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
  /** The lockfile had workspaces that are not here, as in a Docker layer. */
  wasPartial = false;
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

  private readonly version = once(() => (runsInsidePnpm() ? runningVersion() : undefined));

  readonly args = once(() => pnpmArguments(this.platform));

  constructor(private readonly platform: string) {}

  private readonly note = once(readNote);

  /**
   * On Windows, reading pnpm 12's command line starts PowerShell, which is too slow for every
   * script. There, and where it is hidden, the command is known only in pnpm's second process.
   */
  readonly knowsCommandOnLoad = once(
    () =>
      runsInsidePnpm() ||
      (this.platform !== 'win32' && this.args() !== undefined) ||
      this.note() !== undefined,
  );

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
    return told && told !== 'with'
      ? commandIn([told])
      : commandIn(this.args() ?? [this.note() || '-']);
  }

  /** Whether the command works on something other than the project's own install. */
  get isElsewhere(): boolean {
    return this.isGlobal || resolvesElsewhere(this.command);
  }

  get writesOnlyLockfile(): boolean {
    return flagIn(this.args() ?? [], 'lockfile-only') === true;
  }

  get isGlobal(): boolean {
    return this.config && !runsInsidePnpm()
      ? this.config.global === true
      : (this.args() ?? []).some((word) => word === '-g' || word === '--global');
  }

  /**
   * Whether a hook sees the lockfile before pnpm compares it. That came with 10.10, and pnpm 10
   * drops the hook again where each workspace has a lockfile of its own.
   */
  showsLockfile(settings: () => { sharedLockfile: boolean }): boolean {
    if (!runsInsidePnpm()) return true;
    const [major = 0, minor = 0] = this.version()?.split('.').map(Number) ?? [];
    return major > 10 || (major === 10 && minor >= 10 && settings().sharedLockfile);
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
    return noteIn(this.root, 'settings.json');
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

  get circumstances(): string {
    const { major, live, hasDropped } = this.known;
    const variables = Object.entries(process.env).filter(([name]) =>
      /^p?npm_config_.*(lockfile|linker)/i.test(name),
    );
    return circumstancesOf(this.root, major, live, hasDropped, variables, process.cwd());
  }

  get known(): Known {
    const { seen, rewritten } = this;
    const major = runsInsidePnpm() ? majorOf(this.version()) : 12;
    // There is no config as the pnpmfile loads, and pnpm 12 does not pass every flag on in it.
    const args = (this.knowsCommandOnLoad() || hasBranchLockfiles(this.root)) && this.args();
    const typed = Object.entries(settingsIn(args || [])).filter(([, value]) => value !== undefined);
    const live = { ...this.live, ...Object.fromEntries(typed) };
    const hooked = ({ path, manifest }: Workspace) =>
      (manifest.name && seen.get(identityOf(manifest))) || rewritten?.get(path);
    return { major, live, hooked, hasDropped: this.wasPartial };
  }
}

/** A cheap look, so that a usual install need not load the readers. */
export function hasBranchLockfiles(root: string): boolean {
  return readdirSync(root).some((name) => /^pnpm-lock\..+\.yaml$/.test(name));
}
