// Installing and asking the registry, as the project's own Bun would.
import type { Changes } from '../../shared/commands/project';
import { runInstall } from '../../shared/io/process';
import { type Registry, youngerThan } from '../../shared/io/releases';
import type { Transaction } from '../../shared/io/transaction';
import {
  type Fields,
  fieldsOf,
  isFields,
  isTrue,
  stringOf,
  stringsOf,
} from '../../shared/text/collections';
import { AFTER_INSTALL, proveGuard, wireGuard } from '../guard-script';
import { withVariables } from '../npmrc';
import { BUN_LOCKFILE } from './lockfile';
import { isBefore14 } from './release';
import { bunNpmrc, bunfig } from './settings';

const withVariable = (value: unknown) =>
  withVariables(stringOf(value) ?? '').replace(
    /^\$(\w+)$/,
    (whole, name: string) => process.env[name] ?? whole,
  );

/** A registry of bunfig.toml, which is an address or a table, as the keys of .npmrc. */
function asNpmrc(key: string, written: unknown, fallback?: unknown): Fields {
  const {
    url = fallback,
    token,
    username,
    password,
  } = isFields(written) ? written : { url: written };
  if (!URL.canParse(withVariable(url))) return {};
  const address = new URL(withVariable(url));
  const [user, secret] = [
    withVariable(username) || decodeURIComponent(address.username),
    withVariable(password) || decodeURIComponent(address.password),
  ];
  const place = `//${address.host}${address.pathname.replace(/\/?$/, '/')}`;
  return {
    [key]: `${address.protocol}${place}`,
    ...(token || (secret && !user)
      ? { [`${place}:_authToken`]: withVariable(token) || secret }
      : {}),
    ...(user ? { [`${place}:_auth`]: Buffer.from(`${user}:${secret}`).toString('base64') } : {}),
  };
}

async function bunRegistry(root: string): Promise<Registry> {
  const { registry, scopes, cafile, ca, minimumReleaseAge, minimumReleaseAgeExcludes } =
    bunfig(root);
  const {
    BUN_CONFIG_REGISTRY,
    NPM_CONFIG_REGISTRY,
    npm_config_registry: lowerCase,
    BUN_CONFIG_TOKEN: token,
  } = process.env;
  const settings: Fields = {
    ...bunNpmrc(root),
    ...(cafile ? { cafile } : {}),
    ...(ca ? { ca } : {}),
    ...asNpmrc('registry', registry),
  };
  for (const [scope, written] of Object.entries(fieldsOf(scopes))) {
    Object.assign(
      settings,
      asNpmrc(`@${scope.replace(/^@/, '')}:registry`, written, settings.registry),
    );
  }
  const url = BUN_CONFIG_REGISTRY ?? NPM_CONFIG_REGISTRY ?? lowerCase;
  if (url ?? token) Object.assign(settings, asNpmrc('registry', { url, token }, settings.registry));
  const seconds = Number(minimumReleaseAge ?? 0);
  const isTooYoung =
    seconds > 0
      ? youngerThan(Date.now() - seconds * 1000, stringsOf(minimumReleaseAgeExcludes))
      : undefined;
  return (await import('../registry')).registryFrom(settings, root, isTooYoung);
}

export function bunChanges(root: string): Changes {
  const bun = (transaction: Transaction, ...args: string[]) =>
    transaction.letting([BUN_LOCKFILE], ['package.json'], () =>
      runInstall(['bun', ...args], { cwd: root, signal: transaction.signal }),
    );
  return {
    registry: () => bunRegistry(root),
    install: (transaction, what) =>
      bun(
        transaction,
        'install',
        ...(what === 'lockfile' ? ['--lockfile-only', '--ignore-scripts'] : []),
      ),
    async dedupe(transaction) {
      if (!isBefore14(root)) await bun(transaction, 'dedupe', '--lockfile-only');
    },
    hookUp: async (transaction) => wireGuard(transaction, [AFTER_INSTALL]),
    prove(transaction) {
      // The rest of bunfig.toml may need the project's packages, as a security scanner does.
      const inBunfig = isTrue(bunfig(root).ignoreScripts);
      const inNpmrc = isTrue(bunNpmrc(root)['ignore-scripts']);
      return proveGuard(transaction, {
        manager: 'bun',
        files: inBunfig ? { 'bunfig.toml': '[install]\nignoreScripts = true\n' } : {},
        setting: inNpmrc ? 'ignore-scripts' : inBunfig ? 'ignoreScripts' : undefined,
      });
    },
  };
}
