// What the core needs to know of a manager in order to give advice that is true for it.
import { keyOf } from '../text/collections';
import type { Manifest } from './manifest';

/** A workspace, as a command names it. */
export interface Addressee {
  path: string;
  manifest: Manifest;
}

export interface Dialect {
  /** The manager's command, and its name in reports. */
  manager: string;
  /** How the user runs our commands. */
  command: string;
  /**
   * Whether a package can be given a peer by any ancestor (pnpm, npm), or by its parent alone
   * (Yarn).
   */
  inheritsPeers: boolean;
  /** Whether a copy is a folder that any package below it can load, declared or not (npm). */
  hoists: boolean;
  /** A hoisted package stays where it is, even beside a copy of its peer that does not suit it. */
  keepsHoisted?: boolean;
  /** Where the copy within reach does not suit a peer, it takes the newest, and none that is locked elsewhere. */
  picksAfresh?: boolean;
  /** The command that moves a workspace's own copy up to the root. */
  hoistAgain?(name: string): string;
  /** Whether a locked version is kept only for the very range that it was locked for (Yarn). */
  locksRanges: boolean;
  /**
   * How a consumer has workspaces take their peers from it, as words that follow "or". Absent if it
   * cannot.
   */
  injection?(libraries: string[]): string;
  /** The words before a program that the project has installed. */
  exec: string;
  /** The command that brings copies together. */
  dedupe?: string;
  /** Whether an override replaces peer ranges too. */
  overridesPeers: boolean;
  /** How one workspace depends on another that has this version, which may be empty. */
  siblingSpec(version: string): string;
  /** The commands that add `specs`, already quoted, to each of the workspaces. */
  add(workspaces: Addressee[], specs: string, all: Addressee[], goesBack: boolean): string[];
  /** The keys, within the overrides, that force the version of one package's dependency. */
  overrideKeys(parent: string, name: string): string[];
}

/** Where the user is. A command that is printed for them must work from there. */
export interface Seat {
  /** How they run our commands. */
  command: string;
  /** The way to a folder of the project, starting with a dot. */
  wayTo(folder: string): string;
}

/** A value in one of the project's JSON or YAML files. */
export interface Place {
  file: string;
  keys: string[];
}

export interface Table extends Place {
  entries: Map<string, string>;
}

export interface Settings {
  overrides: Table;
  catalogs: Map<string, Table>;
  /** With pnpm's `catalogMode`: the catalog that a new dependency goes through. */
  catalogForNew?: Table;
  /** Where `packageExtensions` go. npm has none. */
  extensions?: Place;
  /** Packages that a patch in the settings is written for. */
  patched?: Set<string>;
  /** The manager installs a required peer that nobody declares. */
  installsPeers?: boolean;
  /** The manager installs packages for the CPU wasm32 too. */
  installsWasm?: boolean;
  /** The root's dependencies are not offered to the other workspaces as peers. */
  rootIsApart?: boolean;
}

/** Whether the root's dependencies are peers for the packages of the other workspaces too. */
export const offersRoot = ({
  dialect,
  settings,
}: {
  dialect: Dialect;
  settings: Settings;
}): boolean => dialect.inheritsPeers && !settings.rootIsApart;

export const within = ({ file, keys }: Place, ...more: string[]): Place => ({
  file,
  keys: [...keys, ...more],
});

export const placeKey = ({ file, keys }: Place): string => keyOf(file, ...keys);

/** The name by which a command can select this workspace and no other. */
export function uniqueName(
  { manifest: { name } }: Addressee,
  all: Addressee[],
): string | undefined {
  const isPlain = name && /^(@[\w.-]+\/)?\w[\w-]*(\.[\w-]+)*$/.test(name);
  // pnpm also finds "@scope/web" by "web".
  const namesakes = all.filter(
    ({ manifest }) => manifest.name === name || manifest.name?.endsWith(`/${name}`),
  );
  return isPlain && namesakes.length === 1 ? name : undefined;
}
