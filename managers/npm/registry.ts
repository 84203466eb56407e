// npm's registries. npm says what its settings are, and its own library picks the login.
import { join } from 'node:path';
import { runManager } from '../../shared/io/process';
import { RELEASE_FIELDS } from '../../shared/io/registry/cache';
import {
  type Exemption,
  type Registry,
  type Way,
  youngerThan,
} from '../../shared/io/registry/registry';
import { fits } from '../../shared/ranges/fits';
import {
  type Fields,
  distinct,
  fieldsOf,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { compileGlob } from '../../shared/text/pattern';
import { readNpmrc, settingsInEnvironment } from '../npmrc';
import { addressOf, directWay } from '../registry/direct';
import { documentOf, overviewOf, viewing } from '../registry/view';

const DAY = 24 * 60 * 60 * 1000;

const QUIET = { npm_config_update_notifier: 'false', npm_config_fetch_retries: '0' };

/** Undefined if npm will not say. It leaves out what has a secret, and names the files that have it. */
async function settingsOf(root: string): Promise<Fields | undefined> {
  const options = { cwd: root, env: QUIET };
  const { status, stdout } = await runManager(['npm', 'config', 'list', '--json'], options);
  if (status !== 0 || !stdout.startsWith('{')) return undefined;
  const listed = fieldsOf(JSON.parse(stdout));
  const files = [join(root, '.npmrc'), ...stringsOf([listed.userconfig, listed.globalconfig])];
  const written = { ...readNpmrc(...files), ...settingsInEnvironment('npm') };
  const isMasked = ([key, value]: [string, unknown]) =>
    key.startsWith('//') || /\*\*\*|\(protected\)/.test(String(value));
  return {
    ...written,
    ...Object.fromEntries(Object.entries(listed).filter((one) => !isMasked(one))),
  };
}

const isFrom = (release: string, settings: Fields) =>
  fits(stringOf(settings['npm-version']) ?? '', `>=${release}`);

function cutoffOf(settings: Fields): number | undefined {
  const days = isFrom('11.10', settings) ? Number(settings['min-release-age'] ?? 0) : 0;
  return (
    Date.parse(stringOf(settings.before) ?? '') || (days > 0 ? Date.now() - days * DAY : undefined)
  );
}

/**
 * An entry may list several patterns, with commas. npm matches them as paths, so "*" takes no scoped
 * name. It gives no meaning to a version, a "!" or a group in parentheses.
 */
function exemptionIn(settings: Fields): Exemption {
  const entries = isFrom('11.17', settings) ? stringsOf(settings['min-release-age-exclude']) : [];
  const patterns = entries.flatMap((entry) => entry.split(',')).filter((one) => !one.includes('('));
  const tests = patterns.map((pattern) => compileGlob(pattern.trim(), true));
  return (name) => tests.some((test) => test(name));
}

/** `npm view` prints every release in a range, and a range takes only the prereleases that it names. */
const viewed =
  (name: string, root: string): Way =>
  async (asking) => {
    const view = viewing(['npm', 'view', '--workspaces=false'], root, asking, QUIET);
    const overview = await overviewOf(name, view);
    const bases = stringsOf(overview.versions).flatMap((one) => /^[\d.]+-/.exec(one)?.[0] ?? []);
    const range = [
      '>=0.0.0-0',
      '>0.0.0',
      ...distinct(bases)
        .slice(-300)
        .map((base) => `~${base}0`),
    ];
    const releases = await view(
      `${name}@${range.join('||')}`,
      'name',
      'version',
      ...RELEASE_FIELDS,
    );
    return documentOf(overview, [releases ?? []].flat());
  };

export async function npmRegistry(root: string): Promise<Registry> {
  const settings = await settingsOf(root);
  const objections = youngerThan(settings && cutoffOf(settings), exemptionIn(settings ?? {}));
  return {
    routeOf: (name) => ({
      address: settings ? addressOf(name, settings) : `npm:${root}`,
      direct: settings && directWay(name, settings, root),
      throughManager: viewed(name, root),
    }),
    pickingFor: (name, document) => ({
      objectionTo: objections(name, document),
      prefersLatest: true,
    }),
  };
}
