// Having pnpm fetch packages' documents as an install would. `pnpm view` prints one release a call, is
// npm's up to pnpm 10, and passes the hooks by on 12. So pnpm is asked for a version that does not
// exist, with an empty cache folder. It fails, changes nothing, and leaves the whole documents there.
import fs from 'node:fs';
import { join } from 'node:path';
import { readText } from '../../../shared/io/files';
import type { Asking } from '../../../shared/io/registry/registry';
import { discard, temporaryFolder } from '../../../shared/io/temporary';
import { type Fields, fieldsOf } from '../../../shared/text/collections';
import type { PnpmCopy } from '../copy';
import { documentsIn } from './metadata';

export const NO_SUCH_VERSION = '0.0.0-peer-policy-probe';

export const NO_RETRIES = { npm_config_fetch_retries: '0', pnpm_config_fetch_retries: '0' };

export interface Pnpm {
  /** Even a command that only looks, or fails, writes in the project that it is run in. */
  place: PnpmCopy;
  major: number;
  /** The user's own, by its full path. */
  globalPnpmfile?: string;
}

export interface Fetched {
  /** By the package's name. */
  documents: Map<string, Fields>;
  /** What pnpm printed. */
  lines: string[];
}

/**
 * Up to pnpm 11, a command that fails exits without waiting for its cache to be written. These
 * releases also drop `repository` from a document before they cache it, so it is noted as they parse.
 */
const probingPnpmfile = ({ globalPnpmfile }: Pnpm, notes: string) => `
const exit = process.exit.bind(process);
process.exit = () => void setTimeout(exit, 5000, 1).unref();
const parse = JSON.parse;
JSON.parse = (...given) => {
  const data = parse(...given);
  if (data?.name && data.versions && data['dist-tags']) {
    const repository = data.versions[data['dist-tags'].latest]?.repository ?? data.repository;
    require('fs').appendFileSync(${JSON.stringify(notes)}, JSON.stringify([data.name, repository]) + '\\n');
  }
  return data;
};
module.exports = ${globalPnpmfile ? `require(${JSON.stringify(globalPnpmfile)})` : '{}'};
`;

/** With `--reporter=ndjson`, which pnpm 9 and 10 need in order to report more than one failure. */
function asText(line: string): string {
  try {
    const { code = '', message = '' } = fieldsOf(fieldsOf(JSON.parse(line)).err);
    return `${code} ${message}`.trim();
  } catch {
    return line;
  }
}

/** A package that names no repository gets null. */
function addRepositories(documents: Map<string, Fields>, notes: string): void {
  for (const line of readText(notes)?.split('\n').slice(0, -1) ?? []) {
    const [name, repository] = JSON.parse(line) as [string, unknown];
    const document = documents.get(name);
    if (document) document.repository ??= repository;
  }
}

export async function probe(pnpm: Pnpm, words: string[], asking: Asking): Promise<Fetched> {
  const folder = temporaryFolder('probe');
  const [cache, pnpmfile] = [join(folder, 'cache'), join(folder, 'pnpmfile.cjs')];
  const notes = join(folder, 'repositories');
  fs.mkdirSync(cache);
  fs.writeFileSync(pnpmfile, probingPnpmfile(pnpm, notes));
  // Flags outrank the project's settings, but early releases of pnpm 12 take only the variables.
  const env = { ...NO_RETRIES, pnpm_config_cache_dir: cache, pnpm_config_trust_lockfile: 'true' };
  const settings = [`cache-dir=${cache}`, 'fetch-retries=0', 'trust-lockfile=true'];
  // Going by time makes it ask for the whole document. pnpm 12 gets the dates where they matter.
  if (pnpm.major < 12)
    settings.push(
      'resolution-mode=time-based',
      'registry-supports-time-field=false',
      `global-pnpmfile=${pnpmfile}`,
    );
  const command = [...words, ...settings.map((setting) => `--config.${setting}`)];
  if (pnpm.major < 12) command.push('--reporter=ndjson');

  let files = 0;
  const timer = setInterval(() => {
    const before = files;
    files = fs.readdirSync(cache, { recursive: true }).length;
    if (files > before) asking.onProgress();
  }, 1000);
  try {
    const { output } = await pnpm.place.pnpm(command, { env, signal: asking.signal });
    const documents = documentsIn(cache);
    addRepositories(documents, notes);
    return { documents, lines: output.split(/\r?\n/).map(asText) };
  } finally {
    clearInterval(timer);
    discard(folder);
  }
}
