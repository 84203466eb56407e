import { join } from 'node:path';
import { Refusal } from '../errors';
import { readText } from '../io/files';
import { suggest } from '../words';
import { type BaselineEntry, parseBaseline } from './baseline';
import { BASELINE_FILE, POLICY_FILE } from './files';
import { type Policy, parsePolicy } from './policy';
import { ignoredPeers, modeOf, today } from './switches';

/** Everything besides the graph that a verdict depends on. */
export interface Terms {
  /** Absent when the project has no policy file. Then nothing is an error. */
  policy: Policy | undefined;
  baseline: BaselineEntry[];
  warnOnly: boolean;
  ignoredPeers: string[];
  today: string;
}

function readWith<T>(root: string, file: string, parse: (text: string) => T): T | undefined {
  const text = readText(join(root, file));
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

export const readBaseline = (root: string): BaselineEntry[] => readWith(root, BASELINE_FILE, parseBaseline) ?? [];

export function readTerms(root: string, env = process.env): Terms {
  const mode = modeOf(env);
  if (!['', 'warn', 'off'].includes(mode)) throw new Refusal(`PEER_POLICY cannot be "${mode}". ${suggest(mode, ['warn', 'off'])}`);
  return { ...readBareTerms(root), baseline: readBaseline(root), warnOnly: mode === 'warn', ignoredPeers: ignoredPeers(env) };
}
