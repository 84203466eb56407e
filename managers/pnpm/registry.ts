// pnpm's registries. Where each setting comes from differs in every major, so pnpm is asked.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { lastLines, run, runManager } from '../../shared/io/process';
import { type Registry, youngerThan } from '../../shared/io/releases';
import {
  type Fields,
  fieldsOf,
  stringMap,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { Refusal } from '../../shared/text/errors';
import { parseJson } from '../../shared/text/json';
import { readNpmrc, settingsInEnvironment, sharedNpmrcFiles } from '../npmrc';
import { registryFrom } from '../registry';
import { configFolder, dashed } from './sources';

/** pnpm 11 and later refuse a release in its first day, unless told otherwise. */
const DEFAULT_MINUTES = 24 * 60;

/** pnpm 11 and later list a login without its secret, so that is looked up where they keep it. */
function withSecrets(settings: Fields, root: string): Fields {
  const authFile = stringOf(settings['npmrc-auth-file']);
  const shared = authFile ? [resolve(root, authFile)] : sharedNpmrcFiles();
  const files = readNpmrc(join(root, '.npmrc'), join(configFolder(), 'auth.ini'), ...shared);
  const secrets = { ...files, ...settingsInEnvironment('npm'), ...settingsInEnvironment('pnpm') };
  return Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [
      key,
      value === '(protected)' ? secrets[key] : value,
    ]),
  );
}

/**
 * A token helper is a program that prints the token. As for pnpm, only the user's own file may name
 * one.
 */
async function helpedTokens(root: string): Promise<Fields> {
  const helpers = [...stringMap(readNpmrc(...sharedNpmrcFiles().slice(0, 1)))].filter(([key]) =>
    key.endsWith(':tokenHelper'),
  );
  const tokens = helpers.map(async ([key, helper]) => {
    const { stdout } = await run(existsSync(helper) ? [helper] : helper.split(/\s+/), {
      cwd: root,
    });
    return [key.replace(/tokenHelper$/, '_authToken'), stdout.trim().replace(/^Bearer /, '')];
  });
  return Object.fromEntries(await Promise.all(tokens));
}

export async function pnpmRegistry(root: string): Promise<Registry> {
  const { status, stdout, output } = await runManager(['pnpm', 'config', 'list', '--json'], {
    cwd: root,
  });
  const start = stdout.search(/^\{/m);
  if (status !== 0 || start < 0)
    throw new Refusal(`pnpm would not list its settings:\n${lastLines(output)}`);
  const listed = Object.entries(fieldsOf(parseJson("pnpm's settings", stdout.slice(start))));
  const settings = Object.fromEntries(
    listed.map(([key, value]) => [/^\w+$/.test(key) ? dashed(key) : key, value]),
  );
  const major = Number(/pnpm\/(\d+)/.exec(String(settings['user-agent']))?.[1] ?? 11);
  // pnpm 10 lists `registries` apart, and they outrank .npmrc.
  for (const [scope, address] of major === 10 ? stringMap(settings.registries) : [])
    settings[scope === 'default' ? 'registry' : `${scope}:registry`] = address;

  const minutes =
    major < 10 ? 0 : Number(settings['minimum-release-age'] ?? (major > 10 ? DEFAULT_MINUTES : 0));
  const isTooYoung =
    minutes > 0
      ? youngerThan(
          Date.now() - minutes * 60_000,
          stringsOf(settings['minimum-release-age-exclude']),
        )
      : undefined;
  return registryFrom(
    { ...withSecrets(settings, root), ...(await helpedTokens(root)) },
    root,
    isTooYoung,
  );
}
