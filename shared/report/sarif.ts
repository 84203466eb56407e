import type { Log, Result } from 'sarif';
import { version } from '../../package.json';
import { RULES, RULE_NAMES } from '../rules';
import type { Level } from '../rules/names';
import { sha256 } from '../text/digest';
import type { Annotation } from './annotations';

const LEVELS: Record<Level, Result.level> = { error: 'error', warn: 'warning', off: 'none' };

/** In a SARIF message, braces are placeholders and brackets are links. */
const literal = (text: string) => text.replace(/[{}]/g, '$&$&').replace(/[[\]]/g, '\\$&');

function locationOf(file: string, startLine: number) {
  const uri = file.split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri }, region: { startLine } } };
}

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
        locations: [locationOf(file, line)],
        partialFingerprints: {
          'peerPolicy/v1': sha256(identity),
        },
      })),
    },
  ],
});
