// What the project's own hooks change. This runs the project's code, as every pnpm command does.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { extended } from '../../shared/graph/extensions';
import { readText } from '../../shared/io/files';
import { type Fields, fieldsOf } from '../../shared/text/collections';
import { Refusal, messageOf } from '../../shared/text/errors';
import { type Config, type Known, settingsOf } from './config';
import { LIVE_SETTINGS } from './live';
import { readManifestIn } from './manifests';
import { isOurs, pnpmfilesOf } from './pnpmfile';
import { workspaceFolders } from './workspaces';

type Hook = (value: Fields, context: { log(): void }) => Fields | Promise<Fields>;

const CONTEXT = { log() {} };

/** Calls a `readPackage` hook as pnpm does: on a copy, with every section there. */
export function readWith(hook: unknown, manifest: Fields): Fields | Promise<Fields> {
  const sections = {
    dependencies: {},
    devDependencies: {},
    optionalDependencies: {},
    peerDependencies: {},
  };
  return (hook as Hook)({ ...sections, ...structuredClone(manifest) }, CONTEXT);
}

const PLUGIN = /^(@pnpm\/plugin-|(@[^/]+\/)?pnpm-plugin-)/;

/**
 * The pnpmfiles with hooks other than ours, in the order in which pnpm runs them. A plugin's is
 * there only after an install.
 */
function ownPnpmfiles(config: Config): string[] {
  const plugins = Object.keys(fieldsOf(config.get('configDependencies')))
    .filter((name) => PLUGIN.test(name))
    .sort();
  const ofPlugin = (name: string) =>
    ['mjs', 'cjs']
      .map((ending) => `node_modules/.pnpm-config/${name}/pnpmfile.${ending}`)
      .find((file) => existsSync(join(config.root, file))) ?? [];
  const all = pnpmfilesOf(config);
  const loaded = config.get('pnpmfile')
    ? all
    : all.filter((file) => !file.endsWith('.mjs') || (config.major() ?? 11) > 10).slice(0, 1);
  return [
    ...plugins.flatMap(ofPlugin),
    ...loaded.filter((file) => !isOurs(readText(resolve(config.root, file)) ?? '')),
  ];
}

/**
 * Our own hook is among theirs, and is not to judge here. Nor may what they print get into a
 * report.
 */
async function quietly<T>(work: () => Promise<T>): Promise<T> {
  const { env, stdout } = process;
  const [mode, write] = [env.PEER_POLICY, stdout.write];
  env.PEER_POLICY = 'off';
  stdout.write = () => true;
  try {
    return await work();
  } finally {
    stdout.write = write;
    if (mode === undefined) delete env.PEER_POLICY;
    else env.PEER_POLICY = mode;
  }
}

export interface OwnHooks extends Known {
  /** Code may have changed the settings. */
  isScripted: boolean;
  /** Code may change the registries or the logins. */
  mayRoute: boolean;
}

export async function runOwnHooks(config: Config): Promise<OwnHooks> {
  const files = ownPnpmfiles(config);
  const { root } = config;
  const hasPlugins = Boolean(config.get('configDependencies'));
  if (files.length === 0) return { isScripted: hasPlugins, mayRoute: hasPlugins };

  const extensions = fieldsOf(config.get('packageExtensions'));
  const manifests = new Map(
    workspaceFolders(config).flatMap((folder) => {
      const read = readManifestIn(join(root, folder));
      return read ? [[folder, extended(read.manifest, extensions)]] : [];
    }),
  );
  const catalogs = [...settingsOf(config, undefined).catalogs].map(([name, { entries }]) => [
    name,
    Object.fromEntries(entries),
  ]);
  const written = Object.fromEntries(
    [...LIVE_SETTINGS, 'overrides'].map((name) => [name, config.get(name)]),
  );
  const before = {
    ...config.workspace,
    ...written,
    catalogs: Object.fromEntries(catalogs),
    dir: root,
    workspaceDir: root,
  };
  let settings: Fields = structuredClone(before);
  let mayRoute = hasPlugins;

  for (const file of files) {
    await quietly(async () => {
      const loaded = fieldsOf({ ...(await import(pathToFileURL(resolve(root, file)).href)) });
      const { readPackage, updateConfig } = fieldsOf(
        loaded.hooks ?? fieldsOf(loaded.default).hooks,
      );
      mayRoute ||= Boolean(updateConfig) && !(updateConfig as { isOurs?: boolean }).isOurs;
      for (const [folder, fields] of readPackage ? manifests : [])
        manifests.set(folder, fieldsOf(await readWith(readPackage, fields)));
      // It may count on a setting that only pnpm has. The files are then all that we know.
      const updating = async () => fieldsOf(await (updateConfig as Hook)(settings, CONTEXT));
      if (updateConfig && config.major() !== 9) settings = await updating().catch(() => settings);
    }).catch((error: unknown) =>
      Promise.reject(new Refusal(`${file} failed: ${messageOf(error)}`)),
    );
  }
  const differs = (name: string) =>
    JSON.stringify(settings[name]) !== JSON.stringify((before as Fields)[name]);
  const mayUpdate = (file: string) =>
    /updateConfig|\.own\.mjs/.test(readText(resolve(root, file)) ?? '');
  return {
    live: Object.fromEntries(LIVE_SETTINGS.filter(differs).map((name) => [name, settings[name]])),
    hooked: ({ path }) => manifests.get(path),
    mayRoute,
    isScripted: hasPlugins || differs('overrides') || files.some(mayUpdate),
  };
}
