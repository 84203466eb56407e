import { createHash } from 'node:crypto';
import type { Log, Result } from 'sarif';
import { version } from '../../package.json';
import { RULES, RULE_NAMES } from '../rules';
import type { Annotation } from './annotations';
import type { Level } from './types';

const LEVELS: Record<Level, Result.level> = { error: 'error', warn: 'warning', off: 'none' };

/** In a SARIF message, braces are placeholders and brackets are links. */
const literal = (text: string) => text.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&');

export const toSarif = (annotations: Annotation[]): Log => ({
  $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
  version: '2.1.0',
  runs: [
    {
      tool: {
        driver: {
          name: 'peer-policy',
          version,
          rules: RULE_NAMES.map((id) => ({
            id,
            shortDescription: { text: RULES[id].meaning },
            defaultConfiguration: { level: LEVELS[RULES[id].level] },
          })),
        },
      },
      results: annotations.map(({ finding, file, line, message, identity }) => ({
        ruleId: finding.rule,
        ruleIndex: RULE_NAMES.indexOf(finding.rule),
        level: LEVELS[finding.level],
        message: { text: literal(message) },
        locations: [
          {
            physicalLocation: { artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/') }, region: { startLine: line } },
          },
        ],
        partialFingerprints: { 'peerPolicy/v1': createHash('sha256').update(identity).digest('hex') },
      })),
    },
  ],
});
