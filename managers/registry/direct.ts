// Our own request for a package's document, with npm's libraries.
import fetch from 'make-fetch-happen';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import npm from 'npm-registry-fetch';
import { readText } from '../../shared/io/files';
import type { Way } from '../../shared/io/registry/registry';
import { type Fields, fieldsOf, isFalse, stringOf, stringsOf } from '../../shared/text/collections';

interface Login {
  token?: string;
  /** "user:password" in base64. */
  auth?: string;
  cert?: string;
  key?: string;
}

const { getAuth } = npm as unknown as { getAuth(address: string, settings: Fields): Login };

const MOST_REDIRECTS = 10;

/** `settings` have the keys of .npmrc, here and below. */
export const addressOf = (name: string, settings: Fields): string =>
  npm.pickRegistry(name, settings).trim().replace(/\/?$/, '/');

/** The address that needs no setting. */
export const isPublicRegistry = (address: string): boolean => address === addressOf('any', {});

function connectionOf(settings: Fields, root: string) {
  const text = (name: string) => stringOf(settings[name]) || undefined;
  const caFile = text('cafile')?.replace(/^~(?=[\\/])/, homedir());
  return {
    ca: (caFile && readText(resolve(root, caFile))) || (settings.ca as string) || undefined,
    proxy: text('https-proxy') ?? text('proxy'),
    noProxy: stringsOf(settings.noproxy).join() || undefined,
    strictSSL: !isFalse(settings['strict-ssl']),
  };
}

async function documentIn(body: NodeJS.ReadableStream, onProgress: () => void): Promise<Fields> {
  const parts: Buffer[] = [];
  for await (const part of body) {
    parts.push(part as Buffer);
    onProgress();
  }
  try {
    return fieldsOf(JSON.parse(Buffer.concat(parts).toString()));
  } catch {
    throw new Error('its answer is not JSON');
  }
}

export function directWay(name: string, settings: Fields, root: string): Way {
  const first = new URL(name.replace('/', '%2f'), addressOf(name, settings));
  return async ({ signal, onProgress }) => {
    const connection = connectionOf(settings, root);
    const login = getAuth(first.href, { ...settings, spec: name });
    const authorization = login.token
      ? `Bearer ${login.token}`
      : login.auth && `Basic ${login.auth}`;
    for (let url = first, redirects = 0; ; redirects++) {
      // A redirect to another host, port or protocol gets no login.
      const isHome = url.origin === first.origin;
      const options = {
        ...connection,
        cert: isHome ? (login.cert ?? stringOf(settings.cert)) : undefined,
        key: isHome ? (login.key ?? stringOf(settings.key)) : undefined,
        headers: { accept: 'application/json', ...(isHome && authorization && { authorization }) },
        redirect: 'manual' as const,
        retry: { retries: 0 },
        signal,
      };
      const response = await fetch(url.href, options);
      onProgress();
      const { ok, status, headers } = response;
      if (ok) return documentIn(response.body, onProgress);
      response.body.resume();
      const location = status < 400 && redirects < MOST_REDIRECTS && headers.get('location');
      if (!location) {
        const details = { statusCode: status, retryAfter: headers.get('retry-after') ?? undefined };
        throw Object.assign(new Error(`status ${status}`), details);
      }
      url = new URL(location, url);
    }
  };
}
