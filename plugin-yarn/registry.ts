// Asking the registry through the Yarn that is running, with its scopes, logins, proxies and
// certificates.
import { type Configuration, MessageName, structUtils } from '@yarnpkg/core';
import { npmConfigUtils, npmHttpUtils } from '@yarnpkg/plugin-npm';
import { PATIENCE_SECONDS, type Registry, youngerThan } from '../shared/io/releases';
import { fieldsOf, stringsOf } from '../shared/text/collections';
import { firstLine } from './lockfile';

/** Yarn wraps the error of its HTTP client, and words a refused login itself. */
function unwrapped(error: unknown): Error {
  const { originalError, reportCode } = error as {
    originalError?: { code?: string; response?: { statusCode?: number } };
    reportCode?: MessageName;
  };
  const isLogin =
    reportCode === MessageName.AUTHENTICATION_INVALID ||
    reportCode === MessageName.AUTHENTICATION_NOT_FOUND;
  const statusCode = originalError?.response?.statusCode ?? (isLogin ? 401 : undefined);
  return Object.assign(new Error(firstLine(error)), {
    statusCode,
    code: originalError?.code ?? (error as NodeJS.ErrnoException).code,
  });
}

export function yarnRegistry(configuration: Configuration): Registry {
  // Yarn's own retries take seconds for each package. Its request cannot be cancelled, and would
  // keep the process alive.
  configuration.values.set('httpRetry', 0);
  configuration.values.set('httpTimeout', (PATIENCE_SECONDS + 1) * 1000);
  const minutes = Number(configuration.values.get('npmMinimalAgeGate') ?? 0);
  const exempt = stringsOf(configuration.values.get('npmPreapprovedPackages')).map((spec) =>
    spec.replace('@npm:', '@'),
  );
  return {
    addressOf: (name) =>
      npmConfigUtils.getScopeRegistry(structUtils.parseIdent(name).scope, { configuration }),
    async document(name) {
      const ident = structUtils.parseIdent(name);
      const answer = npmHttpUtils.get(npmHttpUtils.getIdentUrl(ident), {
        configuration,
        ident,
        jsonResponse: true,
      });
      return answer.then(fieldsOf, (error: unknown) => Promise.reject(unwrapped(error)));
    },
    isTooYoung: minutes > 0 ? youngerThan(Date.now() - minutes * 60_000, exempt) : undefined,
  };
}
