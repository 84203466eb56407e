// Bun's registries. Bun does not list its settings, so we read the usual ones, and have Bun confirm
// each scope's address before a name or a login is sent there.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import util from 'node:util';
import { askVersion } from '../../shared/io/ask';
import { readText } from '../../shared/io/files';
import { runManager } from '../../shared/io/process';
import {
  type Exemption,
  type Registry,
  type Way,
  youngerThan,
} from '../../shared/io/registry/registry';
import { fits, parseRange, parseVersion } from '../../shared/ranges/fits';
import {
  type Fields,
  ensure,
  fieldsOf,
  isFields,
  own,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { scopeOf, splitSpec } from '../../shared/text/words';
import { withVariables } from '../npmrc';
import { addressOf, directWay } from '../registry/direct';
import { fewAtATime, releaseByRelease, viewing } from '../registry/view';
import { bunNpmrc, bunfig } from './settings';

/** `bun install` also takes variables from these files. The first that has a name counts. */
const ENV_FILES = ['.env.production.local', '.env.local', '.env.production', '.env'];

function environmentIn(root: string): NodeJS.ProcessEnv {
  // .env may also be a Python environment, or a password manager's pipe.
  const files = ENV_FILES.map((file) => join(root, file)).filter((path) =>
    statSync(path, { throwIfNoEntry: false })?.isFile(),
  );
  // Node has had `parseEnv` since 20.12.
  const parsed = files.map((path) => util.parseEnv?.(readText(path) ?? ''));
  return Object.assign({}, ...parsed.reverse(), process.env);
}

const withoutProtocol = (address: string) => address.replace(/^\w+:/, '');

/** A registry of bunfig.toml, which is an address or a table, as the keys of .npmrc. */
function asNpmrc(written: unknown, fallback: string, env: NodeJS.ProcessEnv): Fields {
  const withVariable = (value: unknown) =>
    withVariables(stringOf(value) ?? '', env).replace(
      /^\$(\w+)$/,
      (whole, name: string) => env[name] ?? whole,
    );
  const {
    url = fallback,
    token,
    username,
    password,
  } = isFields(written) ? written : { url: written };
  // A private scope whose address we cannot read must not fall to the default registry.
  if (!URL.canParse(withVariable(url))) return { registry: withVariable(url) || fallback };
  const address = new URL(withVariable(url));
  const [user, secret] = [
    withVariable(username) || decodeURIComponent(address.username),
    withVariable(password) || decodeURIComponent(address.password),
  ];
  const place = `//${address.host}${address.pathname.replace(/\/?$/, '/')}`;
  return {
    registry: `${address.protocol}${place}`,
    ...(token || (secret && !user)
      ? { [`${place}:_authToken`]: withVariable(token) || secret }
      : {}),
    ...(user ? { [`${place}:_auth`]: Buffer.from(`${user}:${secret}`).toString('base64') } : {}),
  };
}

/** One scope's address and login. Bun keeps a login with its scope, even where two share an address. */
function scopeSettings(
  config: Fields,
  npmrc: Fields,
  env: NodeJS.ProcessEnv,
  scope: string,
): Fields {
  const scopes = fieldsOf(config.scopes);
  const inBunfig = scope ? (own(scopes, scope) ?? own(scopes, scope.slice(1))) : undefined;
  const inNpmrc = scope ? npmrc[`${scope}:registry`] : undefined;
  const usual = asNpmrc(config.registry ?? npmrc.registry, addressOf('any', {}), env);
  const url = env.BUN_CONFIG_REGISTRY || env.NPM_CONFIG_REGISTRY || env.npm_config_registry;
  const token = env.BUN_CONFIG_TOKEN || env.NPM_CONFIG_TOKEN || env.npm_config_token;
  const fallback = String(usual.registry);
  const chosen =
    (inBunfig ?? inNpmrc)
      ? asNpmrc(inBunfig ?? inNpmrc, fallback, env)
      : { ...usual, ...asNpmrc({ url, token }, fallback, env) };
  const prefix = `${withoutProtocol(String(chosen.registry))}:`;
  const logins = Object.entries(npmrc).map(([key, value]) => [
    key.replace(/\/?:_/, '/:_'),
    withVariables(String(value), env),
  ]);
  const entries = [...logins, ...Object.entries(chosen)] as [string, unknown][];
  return Object.fromEntries(
    entries.filter(([key]) => key === 'registry' || key.startsWith(prefix)),
  );
}

/** Undefined where we cannot be sure. Bun takes a proxy only from the variable for that protocol. */
function proxyFor(address: string, env: NodeJS.ProcessEnv): Fields | undefined {
  const { protocol, hostname } = new URL(address);
  const variable = (name: string) => env[name] || env[name.toUpperCase()];
  const [proxy, exceptions] = [variable(`${protocol.slice(0, -1)}_proxy`), variable('no_proxy')];
  if (!proxy || exceptions === '*') return { noproxy: hostname };
  // A proxy can read a login that is sent over http, and Bun matches exceptions in its own way.
  if (exceptions && protocol === 'http:') return undefined;
  return { proxy: proxy.includes('://') ? proxy : `http://${proxy}`, noproxy: exceptions };
}

const NO_SUCH_PACKAGE = 'peer-policy-route-probe';

/** Bun names the address at which it does not find a package. Undefined if it names none. */
async function askAddress(root: string, scope: string) {
  const name = scope ? `${scope}/${NO_SUCH_PACKAGE}` : NO_SUCH_PACKAGE;
  const { output } = await fewAtATime(() =>
    runManager(['bun', 'info', name], {
      cwd: root,
      signal: AbortSignal.timeout(10_000),
    }).catch(() => ({ output: '' })),
  );
  const tail = `${scope && `${scope}%2f`}${NO_SUCH_PACKAGE}`;
  const told = output.split(/\s+/).find((word) => /^https?:/.test(word) && word.endsWith(tail));
  return told?.slice(0, -tail.length);
}

const UNIT_SECONDS = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** A number, or from Bun 1.4.4 a text such as "3d" or "1.5 hours". Bun refuses to run with any other. */
function secondsIn(age: unknown): number {
  const [, amount = age, unit = 's'] = /^(.*\d) *([smhdw])[a-z]*$/.exec(String(age)) ?? [];
  return Number(amount) * UNIT_SECONDS[unit as keyof typeof UNIT_SECONDS];
}

/**
 * Bun takes whole names, and from 1.4.4 exact versions, as in "vite@7.0.0 || 7.0.1". An entry with a
 * pattern or a range exempts nothing.
 */
const exemptionIn =
  (entries: string[], takesVersions: boolean): Exemption =>
  (wanted, version) =>
    entries.map(splitSpec).some(({ name, range }) => {
      if (name !== wanted) return false;
      if (range === undefined) return true;
      return (
        takesVersions &&
        range.split('||').every(parseVersion) &&
        Boolean(parseRange(range)?.test(version))
      );
    });

export async function bunRegistry(root: string): Promise<Registry> {
  const [config, npmrc, env] = [bunfig(root), bunNpmrc(root), environmentIn(root)];
  const version = askVersion('bun', root) ?? '';
  const canBeAsked = fits(version, '>=1.2.17');
  const addresses = new Map<string, Promise<string | undefined>>();
  const certificates = { ca: config.ca ?? npmrc.ca, cafile: config.cafile ?? npmrc.cafile };
  const seconds = fits(version, '>=1.3') ? secondsIn(config.minimumReleaseAge) : 0;
  const objections = youngerThan(
    seconds > 0 ? Date.now() - seconds * 1000 : undefined,
    exemptionIn(stringsOf(config.minimumReleaseAgeExcludes), fits(version, '>=1.4.4')),
  );
  return {
    async routeOf(name) {
      const scope = scopeOf(name);
      const read = scopeSettings(config, npmrc, env, scope);
      const guess = String(read.registry);
      if (!canBeAsked) {
        const proxy = proxyFor(guess, env) ?? { noproxy: new URL(guess).hostname };
        return {
          address: guess,
          direct: directWay(name, { ...read, ...certificates, ...proxy }, root),
        };
      }

      const told = await ensure(addresses, scope, () => askAddress(root, scope));
      const throughManager: Way = (asking) =>
        releaseByRelease(name, viewing(['bun', 'info'], root, asking));
      if (!told) return { address: `bun:${root}`, throughManager };
      const proxy = proxyFor(told, env);
      const settings = {
        ...(told === guess ? read : { registry: told }),
        ...certificates,
        ...proxy,
      };
      // A variable that is left is one that only Bun can expand.
      const isKnown = proxy && !Object.values(read).some((value) => String(value).includes('$'));
      return {
        address: told,
        direct: isKnown ? directWay(name, settings, root) : undefined,
        throughManager,
      };
    },
    pickingFor: (name, document) => ({
      objectionTo: objections(name, document),
      prefersLatest: true,
      // Bun 1.4.0 does, and 1.4.5 does not.
      takesDeprecated: fits(version, '<1.4.5'),
    }),
  };
}
