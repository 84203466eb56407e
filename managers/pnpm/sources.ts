// Where each major of pnpm takes a setting from.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pinnedManager } from '../../shared/graph/manifest';
import { askVersion } from '../../shared/io/ask';
import { originalOf } from '../../shared/io/copy/paths';
import { readText } from '../../shared/io/files';
import { type Fields, fieldsOf, once } from '../../shared/text/collections';
import { parseYaml } from '../../shared/text/yaml/parse';
import { readNpmrc, settingsInEnvironment, sharedNpmrcFiles } from '../npmrc';
import { majorOf } from './release';

/** A setting's name as .npmrc has it. */
export const dashed = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** Where pnpm keeps the user's own settings. */
export function configFolder(platform = process.platform, env = process.env): string {
  const { XDG_CONFIG_HOME, LOCALAPPDATA } = env;
  if (XDG_CONFIG_HOME) return join(XDG_CONFIG_HOME, 'pnpm');
  if (platform === 'darwin') return join(homedir(), 'Library/Preferences/pnpm');
  return platform === 'win32' && LOCALAPPDATA
    ? join(LOCALAPPDATA, 'pnpm/config')
    : join(homedir(), '.config/pnpm');
}

export interface Files {
  root: string;
  manifest: Fields;
  workspace: Fields | undefined;
}

/** The settings that pnpm 9 and 10 read from package.json, of those that matter here. */
const IN_MANIFEST = [
  'overrides',
  'packageExtensions',
  'peerDependencyRules',
  'patchedDependencies',
  'configDependencies',
  'supportedArchitectures',
];

export const inManifest = ({ manifest }: Files, name: string): unknown =>
  IN_MANIFEST.includes(name) ? fieldsOf(manifest.pnpm)[name] : undefined;

/** Gives a setting as a major reads it. pnpm 12 reads as 11 does. */
export function settingsByMajor(files: Files): (name: string, major: number) => unknown {
  const npmrc = once(() =>
    readNpmrc(join(files.root, '.npmrc'), join(configFolder(), 'rc'), ...sharedNpmrcFiles()),
  );
  const usersOwn = once(() => {
    const path = join(configFolder(), 'config.yaml');
    return parseYaml(path, readText(path) ?? '');
  });
  const [early, late] = [
    once(() => settingsInEnvironment('npm')),
    once(() => settingsInEnvironment('pnpm')),
  ];
  return (name, major) => {
    const inWorkspace = files.workspace?.[name];
    if (IN_MANIFEST.includes(name))
      return (
        (major < 11 ? inManifest(files, name) : undefined) ?? (major > 9 ? inWorkspace : undefined)
      );
    if (major > 10) return late()[dashed(name)] ?? inWorkspace ?? usersOwn()[name];
    return (major > 9 ? inWorkspace : undefined) ?? early()[dashed(name)] ?? npmrc()[dashed(name)];
  };
}

/** What pnpm has noted of the last install, in YAML or JSON. */
export const installRecord = (root: string): string =>
  readText(join(originalOf(root), 'node_modules/.modules.yaml'), Infinity) ?? '';

const installedRelease = (root: string): string | undefined =>
  /packageManager"?: ["']?pnpm@([\d.]+)/.exec(installRecord(root))?.[1];

/** What the project pins, or else what installed it last. Undefined if nothing says. */
export function recordedMajor({ root, manifest }: Files): number | undefined {
  const { name, major, version } = pinnedManager(manifest);
  if (name === 'pnpm' && major) return majorOf(version) ?? major;
  return majorOf(installedRelease(root));
}

/** The exact release that the project pins, or else the one that installed it, or runs here. */
export function releaseInUse({ root, manifest }: Files): string | undefined {
  const { name, version } = pinnedManager(manifest);
  return (name === 'pnpm' && version) || (installedRelease(root) ?? askVersion('pnpm', root));
}
