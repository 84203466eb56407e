// A registry client for the managers whose settings have the form of .npmrc.
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import fetch from 'npm-registry-fetch';
import { readText } from '../shared/io/files';
import type { Registry } from '../shared/io/releases';
import { type Fields, fieldsOf, isFalse, stringOf, stringsOf } from '../shared/text/collections';

export function registryFrom(
  settings: Fields,
  root: string,
  isTooYoung?: Registry['isTooYoung'],
): Registry {
  const text = (name: string) => stringOf(settings[name]) || undefined;
  const caFile = text('cafile');
  const options = {
    // Registries by scope and logins by address are read from the keys as they are.
    ...Object.fromEntries(
      Object.entries(settings).filter(([key]) => /^(\/\/|@|registry$|cert$|key$)/.test(key)),
    ),
    ca:
      (caFile && readText(resolve(root, caFile.replace(/^~(?=[\\/])/, homedir())))) ||
      (settings.ca as string | undefined),
    proxy: text('https-proxy') ?? text('proxy'),
    noProxy: stringsOf(settings.noproxy ?? settings['no-proxy']).join() || undefined,
    strictSSL: !isFalse(settings['strict-ssl']),
    fetchRetries: 0,
    timeout: 120_000,
  };
  return {
    addressOf: (name) => fetch.pickRegistry(name, options),
    document: async (name, signal) =>
      fieldsOf(
        await fetch.json(`/${name.replace('/', '%2f')}`, { ...options, spec: name, signal }),
      ),
    isTooYoung,
  };
}
