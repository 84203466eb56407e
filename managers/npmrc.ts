// The settings in .npmrc. npm, pnpm and Bun all read it.
import { parse } from 'ini';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { readText } from '../shared/io/files';
import { type Fields, stringMap } from '../shared/text/collections';

/**
 * `${NAME}`, npm's `${NAME?}` and pnpm's `${NAME:-fallback}`. A variable that is not set stays as
 * it is written.
 */
export const withVariables = (text: string, env = process.env): string =>
  text.replace(
    /(?<!\\)\$\{(\w+)(\?|:?-([^}]*))?\}/g,
    (whole, name: string, mark?: string, fallback = '') => {
      const value = env[name];
      return mark?.startsWith(':') ? value || fallback : (value ?? (mark ? fallback : whole));
    },
  );

/** The settings of these files. An earlier file outranks a later one. */
export function readNpmrc(...files: string[]): Fields {
  const entries = files.toReversed().flatMap((file) => Object.entries(parse(readText(file) ?? '')));
  return Object.fromEntries(
    entries.map(([key, value]) => [
      withVariables(key),
      typeof value === 'string' ? withVariables(value) : value,
    ]),
  );
}

/** The settings that are given as `<prefix>_config_*` variables, by their names in .npmrc. */
export function settingsInEnvironment(prefix: string, env = process.env): Fields {
  const pattern = new RegExp(`^${prefix}_config_(.+)$`, 'i');
  const entries = Object.entries(env).flatMap(([variable, value]) => {
    const key = value && pattern.exec(variable)?.[1];
    return key
      ? [[key.startsWith('//') ? key : key.replace(/(?!^)_/g, '-').toLowerCase(), value]]
      : [];
  });
  return Object.fromEntries(entries);
}

/** The user's and the machine's. */
export function sharedNpmrcFiles(platform = process.platform, env = process.env): string[] {
  const settings = stringMap(settingsInEnvironment('npm', env));
  const bin = dirname(process.execPath);
  const prefix = settings.get('prefix') ?? (platform === 'win32' ? bin : dirname(bin));
  return [
    settings.get('userconfig') ?? join(homedir(), '.npmrc'),
    settings.get('globalconfig') ?? join(prefix, 'etc/npmrc'),
  ];
}

/** Everything that npm would read in this project. */
export const npmSettings = (root: string): Fields => ({
  ...readNpmrc(join(root, '.npmrc'), ...sharedNpmrcFiles()),
  ...settingsInEnvironment('npm'),
});
