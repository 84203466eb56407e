// Reading the policy, the baseline and the switches.
import { readdirSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type BaselineEntry, parseBaseline } from '../policy/baseline';
import type { Terms } from '../policy/classify';
import { BASELINE_FILE, COPIES_FOLDER, POLICY_FILE } from '../policy/files';
import { parsePolicy } from '../policy/policy';
import { ignoredPeers, modeOf, today } from '../policy/switches';
import { Refusal } from '../text/errors';
import { suggest } from '../text/similar';
import { readText } from './files';

/** A file's name without what people, editors and Windows vary in it. */
const stemOf = (name: string) =>
  name
    .toLowerCase()
    .trim()
    .replace(/(rc)?(\.(json[c5]?|txt|ya?ml))*$/, '')
    .replace(/\.config$/, '')
    .replace(/[-_. ]/g, '');

/**
 * Without the policy nothing fails, so a policy that is there under a wrong name must not go
 * unnoticed.
 */
function refuseLookalikes(root: string, file: string): void {
  const alike = (name: string) =>
    name !== COPIES_FOLDER && stemOf(name) === stemOf(file) && /\.\w+\s*$|rc$/.test(name);
  const found = readdirSync(root, { withFileTypes: true }).filter(
    (entry) => !entry.isDirectory() && alike(entry.name),
  );
  if (found.some(({ name }) => name === file)) {
    throw new Refusal(
      `${file} is a link to ${readlinkSync(join(root, file))}, which does not exist. Repair the link, or delete it.`,
    );
  }
  const [misnamed] = found;
  if (misnamed)
    throw new Refusal(
      `${misnamed.name} is not read, because the file must be named ${file}. Rename it, or delete it.`,
    );
}

function readWith<T>(root: string, file: string, parse: (text: string) => T): T | undefined {
  const text = readText(join(root, file));
  if (text === undefined) refuseLookalikes(root, file);
  return text === undefined ? undefined : parse(text);
}

/** The policy alone, with no baseline and no switches: what a baseline is made from. */
export const readBareTerms = (root: string): Terms => ({
  policy: readWith(root, POLICY_FILE, parsePolicy),
  baseline: [],
  warnOnly: false,
  ignoredPeers: [],
  today: today(),
});

export const readBaseline = (root: string): BaselineEntry[] =>
  readWith(root, BASELINE_FILE, parseBaseline) ?? [];

export function readTerms(root: string, env = process.env): Terms {
  const mode = modeOf(env);
  if (!['', 'warn', 'off'].includes(mode))
    throw new Refusal(`PEER_POLICY cannot be "${mode}". ${suggest(mode, ['warn', 'off'])}`);
  return {
    ...readBareTerms(root),
    baseline: readBaseline(root),
    warnOnly: mode === 'warn',
    ignoredPeers: ignoredPeers(env),
  };
}
