import { groupBy, sortBy } from '../collections';
import type { Plan } from '../repair/plan';
import { count, list, plain, toJson } from '../words';
import { type Style, section } from './layout';

export function renderPlan({ edits, left }: Plan, findings: number, style: Style): string {
  const { colors } = style;
  if (edits.length === 0) return colors.bold('peer-policy fix: found no edit that helps');
  const files = groupBy(
    sortBy(edits, ({ file }) => file),
    ({ file }) => file,
  ).map((group) =>
    [
      colors.bold(plain(group[0].file)),
      ...group.flatMap(({ keys, from, to, why, crosses }) => [
        ...section(style, from === undefined ? 'add' : 'change', [
          `${keys.join(' › ')}: ${from === undefined ? '' : `${toJson(from)} → `}${toJson(to)}`,
        ]),
        ...section(style, '  why', [why]),
        ...section(
          style,
          '  note',
          crosses ? [`this crosses a major version, from ${crosses[0]} to ${crosses[1]}: read the release notes`] : [],
        ),
      ]),
    ].join('\n'),
  );
  const repaired = left.length > 0 ? `${findings - left.length} of ${count(findings, 'finding')}` : count(findings, 'finding');
  return [colors.bold(`peer-policy fix: ${count(edits.length, 'edit')} for ${repaired}`), ...files].join('\n\n');
}

export function renderUnreached(failures: Map<string, string>): string {
  const [cause] = failures.values();
  return plain(
    `The registry did not answer for ${list([...failures.keys()], 3)} (${cause}). Are you offline? For these, only versions in the lockfile were considered.`,
  );
}
