// pnpm's registries. Its releases differ in where they find a login or a proxy, and hide both from us.
// So we send a request ourselves only where it needs neither, and pnpm fetches all the rest.
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { originalOf } from '../../../shared/io/copy/paths';
import { excerptOf } from '../../../shared/io/excerpt';
import { readText } from '../../../shared/io/files';
import type { Registry } from '../../../shared/io/registry/registry';
import { type Fields, fieldsOf, stringsOf } from '../../../shared/text/collections';
import { Refusal } from '../../../shared/text/errors';
import { parseJson } from '../../../shared/text/json';
import { scopeOf } from '../../../shared/text/words';
import { sharedNpmrcFiles } from '../../npmrc';
import { addressOf, directWay, isPublicRegistry } from '../../registry/direct';
import type { Config } from '../config';
import { type PnpmCopy, copyOfPnpm } from '../copy';
import { runOwnHooks } from '../own-hooks';
import { WORKSPACE_FILE } from '../root';
import { configFolder, dashed } from '../sources';
import { Fetcher } from './fetcher';
import { pnpmPicking } from './picking';

/** By the names that they have in .npmrc. */
async function listSettings({ pnpm }: PnpmCopy): Promise<Fields> {
  const { status, stdout, output } = await pnpm(['config', 'list', '--json']);
  const start = stdout.search(/^\{/m);
  if (status !== 0 || start < 0)
    throw new Refusal(`pnpm would not list its settings:\n${excerptOf(output)}`);
  const listed = Object.entries(fieldsOf(parseJson("pnpm's settings", stdout.slice(start))));
  return Object.fromEntries(
    listed.map(([key, value]) => [
      /^[a-z]\w*$/.test(key) ? dashed(key) : key,
      typeof value === 'string' ? originalOf(value) : value,
    ]),
  );
}

/** The names of the settings in every file and variable that pnpm may read, without their values. */
function everyKey(root: string, settings: Fields): string[] {
  const named = ['userconfig', 'globalconfig', 'npm-globalconfig', 'npmrc-auth-file'];
  const files = [
    ...['.npmrc', WORKSPACE_FILE, join(homedir(), '.npmrc'), ...sharedNpmrcFiles()],
    ...['rc', 'auth.ini', 'config.yaml'].map((name) => join(configFolder(), name)),
    ...stringsOf(named.map((name) => settings[name])),
  ];
  const lines = files.flatMap((file) => readText(resolve(root, file))?.split(/\r?\n/) ?? []);
  // A catalog may have a package called http-proxy.
  const isSetting = (line: string) => !/: ["']?[\^~]?\d+\.\d+[^:]*$/.test(line);
  const variables = Object.keys(process.env).filter((name) => process.env[name]);
  return [
    ...Object.keys(settings),
    ...lines.filter(isSetting).map(
      (line) =>
        line
          .trim()
          .replace(/["']/g, '')
          .split(/\s*=|: |:$/)[0] ?? '',
    ),
    ...variables.map((name) => name.replace(/^p?npm_config_/i, '')),
  ];
}

/**
 * The addresses in the setting `registries`, by scope, with "" for the default. Undefined if it has a
 * form that we do not know, which may route a package by its name.
 */
function declaredRoutes({ registries }: Fields): Map<string, string> | undefined {
  const routes = new Map<string, string>();
  const add = (scope: string, address: string) =>
    routes.set(scope.replace(/^(default|@)$/, ''), address.replace(/\/?$/, '/'));
  for (const [key, value] of Object.entries(fieldsOf(registries))) {
    const { scopes, prefix, ...rest } = fieldsOf(value);
    if (typeof value === 'string') add(key, value);
    else if (Object.keys(rest).length > 0 || !(scopes ?? prefix)) return undefined;
    for (const scope of stringsOf(scopes)) add(scope, key);
  }
  return routes;
}

const PROXY = /^((https?|all)[-_]?)?proxy$/i;
/** A login without an address is the default registry's, or holds several. */
const LOOSE_LOGIN = /^(_auth|_password|token[-_]?helper|cert$|key$)/i;

function needsLogin(address: string, keys: string[]): boolean {
  const { host, username } = new URL(address);
  const isLogin = (key: string) => key.startsWith(`//${host}`) || LOOSE_LOGIN.test(key);
  // A login for the public registry is mostly there to publish with.
  return Boolean(username) || (keys.some(isLogin) && !isPublicRegistry(address));
}

export async function pnpmRegistry(config: Config): Promise<Registry> {
  const { root } = config;
  const place = copyOfPnpm(config, {}, ['.']);
  const [settings, own] = await Promise.all([listSettings(place), runOwnHooks(config)]);
  const version = /pnpm\/(\S+)/.exec(String(settings['user-agent']))?.[1] ?? '11.0.0';
  const major = Number.parseInt(version, 10);
  const declared = major > 9 ? declaredRoutes(settings) : new Map<string, string>();
  // On pnpm 10 they outrank .npmrc.
  for (const [scope, address] of (major === 10 && declared) || [])
    settings[scope ? `${scope}:registry` : 'registry'] = address;

  const keys = everyKey(root, settings);
  const [globalPnpmfile] = stringsOf(settings['global-pnpmfile']).map((file) =>
    resolve(root, file),
  );
  const isScripted = major > 9 && (own.mayRoute || globalPnpmfile !== undefined);
  const hasProxy = keys.some((key) => PROXY.test(key));
  const fetcher = new Fetcher(config, { place, major, globalPnpmfile }, isScripted);
  const { ca, cafile } = settings;
  return {
    routeOf(name, named) {
      const registry = named === 'jsr' ? undefined : named;
      const throughManager = fetcher.wayTo(name, registry);
      const address = addressOf(name, settings);
      const scope = scopeOf(name);
      const hasOwn = Boolean(settings[`${scope}:registry`]);
      const other = declared?.get(scope) ?? (hasOwn ? undefined : declared?.get(''));
      const isUnknown =
        !declared || (other ?? address) !== address || (scope === '@jsr' && !hasOwn);
      if (isScripted || registry || isUnknown || !URL.canParse(address))
        return { address: `pnpm:${root}:${registry ?? ''}`, throughManager };
      if (hasProxy || needsLogin(address, keys)) return { address, throughManager };
      const plain = { registry: address, ca, cafile, 'strict-ssl': settings['strict-ssl'] };
      return { address, direct: directWay(name, plain, root), throughManager };
    },
    pickingFor: pnpmPicking(settings, version),
  };
}
