// Asking the registry through the Yarn that is running, with its scopes, logins, proxies and
// certificates.
import { type Configuration, MessageName, structUtils } from '@yarnpkg/core';
import { npmConfigUtils, npmHttpUtils } from '@yarnpkg/plugin-npm';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Failure } from '../shared/io/registry/failure';
import { PATIENCE_SECONDS } from '../shared/io/registry/host';
import { type Asking, type Registry, timeOf } from '../shared/io/registry/registry';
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

/** Node publishes here when the headers of a response have come. */
const RESPONSES = 'http.client.response.finish';

/**
 * Yarn's client shows nothing of an answer until it is whole, so we watch Node's responses for the
 * one to `path`. Returns the function that ends the watch.
 */
function watchAnswer(path: string, { signal, onProgress }: Asking): () => void {
  let awaited = path;
  const onResponse = (message: unknown) => {
    const { request, response } = message as { request: ClientRequest; response: IncomingMessage };
    if (!request.path.endsWith(awaited)) return;
    // A redirect may give a whole address, or a path that starts from here.
    awaited = response.headers.location?.replace(/^(\w+:)?\/\/[^/]*|^[./]+/, '') ?? awaited;
    onProgress();
    // `on` would start the flow before Yarn listens.
    response.prependListener('data', onProgress);
    signal.addEventListener('abort', () => response.complete || request.destroy());
  };
  subscribe(RESPONSES, onResponse);
  return () => unsubscribe(RESPONSES, onResponse);
}

export function yarnRegistry(configuration: Configuration): Registry {
  // Yarn's own retries take seconds for each package. A request that has no response yet cannot be
  // cancelled, and would keep the process alive.
  configuration.values.set('httpRetry', 0);
  configuration.values.set('httpTimeout', (PATIENCE_SECONDS + 1) * 1000);
  let requests = 0;
  return {
    routeOf(name) {
      const ident = structUtils.parseIdent(name);
      const path = npmHttpUtils.getIdentUrl(ident);
      const options = { configuration, ident, jsonResponse: true };
      return {
        address: npmConfigUtils.getScopeRegistry(ident.scope, { configuration }),
        // Yarn remembers the outcome for each address, a failure too. The fragment is not sent.
        direct: (asking) =>
          npmHttpUtils
            .get(`${path}#${requests++}`, options)
            .then(fieldsOf, (error: unknown) => Promise.reject(unwrapped(error)))
            .finally(watchAnswer(path, asking)),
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
