import { devMismatch } from './dev-mismatch';
import { duplicate } from './duplicate';
import { incompatible } from './incompatible';
import { invalidRange } from './invalid-range';
import { missing } from './missing';
import type { RuleName } from './names';
import { narrowRange } from './narrow-range';
import type { Rule } from './rule';
import { stray } from './stray';
import { undeclared } from './undeclared';
import { unshared } from './unshared';
import { unusedException } from './unused-exception';

/**
 * In the order in which they run and are reported. `unused-exception` needs the results of all the
 * others.
 */
export const RULES: Record<RuleName, Rule> = {
  missing,
  incompatible,
  duplicate,
  unshared,
  'invalid-range': invalidRange,
  'dev-mismatch': devMismatch,
  stray,
  undeclared,
  'narrow-range': narrowRange,
  'unused-exception': unusedException,
};

export const RULE_NAMES = Object.keys(RULES) as RuleName[];
