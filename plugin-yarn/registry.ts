// Asking the registry through the Yarn that is running, with its scopes, logins, proxies and
// certificates.
import { type Configuration, MessageName, structUtils } from '@yarnpkg/core';
import { npmConfigUtils, npmHttpUtils } from '@yarnpkg/plugin-npm';
import type { Failure } from '../shared/io/registry/failure';
import { PATIENCE_SECONDS } from '../shared/io/registry/host';
import { type Registry, timeOf } from '../shared/io/registry/registry';
import { fieldsOf } from '../shared/text/collections';
import { firstLine } from './lockfile';

/** Yarn wraps the error of its HTTP client, and words a refused login itself. */
function unwrapped(error: unknown): Failure {
  const { originalError, reportCode } = error as {
    originalError?: {
      code?: string;
      response?: { statusCode?: number; headers?: Record<string, string> };
    };
    reportCode?: MessageName;
  };
  const isLogin =
    reportCode === MessageName.AUTHENTICATION_INVALID ||
    reportCode === MessageName.AUTHENTICATION_NOT_FOUND;
  const statusCode = originalError?.response?.statusCode ?? (isLogin ? 401 : undefined);
  return Object.assign(new Error(firstLine(error)), {
    statusCode,
    retryAfter: originalError?.response?.headers?.['retry-after'],
    code: originalError?.code ?? (error as NodeJS.ErrnoException).code,
  });
}

export function yarnRegistry(configuration: Configuration): Registry {
  // Yarn's own retries take seconds for each package. Its request cannot be cancelled, and would
  // keep the process alive.
  configuration.values.set('httpRetry', 0);
  configuration.values.set('httpTimeout', (PATIENCE_SECONDS + 1) * 1000);
  let requests = 0;
  return {
    routeOf(name) {
      const ident = structUtils.parseIdent(name);
      const options = { configuration, ident, jsonResponse: true };
      return {
        address: npmConfigUtils.getScopeRegistry(ident.scope, { configuration }),
        // Yarn remembers the outcome for each address, a failure too. The fragment is not sent.
        direct: () =>
          npmHttpUtils
            .get(`${npmHttpUtils.getIdentUrl(ident)}#${requests++}`, options)
            .then(fieldsOf, (error: unknown) => Promise.reject(unwrapped(error))),
      };
    },
    pickingFor(name, document) {
      const ident = structUtils.parseIdent(name);
      const publishTimes = document.time as Record<string, string> | undefined;
      // Yarn has had a minimum age since 4.10.
      const { isPackageApproved } = npmConfigUtils as Partial<typeof npmConfigUtils>;
      return {
        objectionTo(version) {
          if (isPackageApproved?.({ configuration, ident, version, publishTimes }) !== false)
            return undefined;
          return Number.isNaN(timeOf(document, version)) ? 'undated' : 'too young';
        },
      };
    },
  };
}
