import { isRange } from '../ranges/fits';
import { RULE_NAMES } from '../rules';
import type { Level, RuleName } from '../rules/names';
import { LONGEST_PATTERN } from '../text/pattern';
import { splitSpec } from '../text/words';
import type { Exception } from './exceptions';
import { POLICY_FILE } from './files';
import { type Read, Reader } from './reader';

export interface Policy {
  rules: Partial<Record<RuleName, Level>>;
  singletons: string[];
  exceptions: Exception[];
}

const isDay = (text: string) =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text);

/** Keep schema.json in step with this; a test compares the two. */
export function parsePolicy(text: string): Policy {
  const read: Reader = new Reader(POLICY_FILE, text);
  const level = read.oneOf<Level>('level', ['error', 'warn', 'off']);

  const checked =
    (complain: (value: string) => string | false): Read<string> =>
    (node, what) => {
      const value = read.string(node, what);
      const complaint = complain(value);
      return complaint ? read.refuse(node, complaint) : value;
    };
  const badRange = (range: string) =>
    !isRange(range) && `"${range}" is not a version range. Write it like "^19" or ">=1.2.0 <2".`;
  const tooLong = ({ length }: string) =>
    length > LONGEST_PATTERN &&
    `this pattern has ${length} characters, and the limit is ${LONGEST_PATTERN}. Use a list of shorter ones.`;
  const hasRange = (value: string) =>
    splitSpec(value).range !== undefined &&
    `"${value}" must be a name alone: "${splitSpec(value).name}". An exception's "found" takes the range.`;
  const name = checked((value) => tooLong(value) || hasRange(value));
  const oneOrMore =
    (one: Read<string>): Read<string[]> =>
    (node, what) => {
      const values = node.type === 'array' ? read.list(one)(node, what) : [one(node, what)];
      return values.length > 0
        ? values
        : read.refuse(
            node,
            `${what} is an empty list, which selects nothing. Leave it out to select everything.`,
          );
    };

  const exceptionFields = read.object({
    peer: oneOrMore(name),
    package: oneOrMore(
      checked((value) => tooLong(value) || badRange(splitSpec(value).range ?? '*')),
    ),
    workspace: oneOrMore(checked(tooLong)),
    rule: read.oneOf('rule', RULE_NAMES),
    found: checked(badRange),
    optional: read.boolean,
    level,
    reason: read.string,
    expires: checked(
      (value) =>
        !isDay(value) && `"${value}" is not a date. Write it as YYYY-MM-DD, like "2027-06-30".`,
    ),
  });
  const exception: Read<Exception> = (node, what) => {
    const { reason, ...rest } = exceptionFields(node, what);
    if (reason === undefined)
      read.refuse(
        node,
        'this exception has no "reason". Add one, like "reason": "works; upstream is idle".',
      );
    return { level: 'off', ...rest, reason };
  };

  const {
    rules = {},
    singletons = [],
    exceptions = [],
  } = read.object({
    $schema: read.string,
    rules: read.object(Object.fromEntries(RULE_NAMES.map((rule) => [rule, level])), 'rule'),
    singletons: read.list(name),
    exceptions: read.list(exception),
  })(read.root, 'the policy');
  return { rules, singletons, exceptions };
}
