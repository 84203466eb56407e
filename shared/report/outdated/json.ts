// The JSON of `outdated`.
import type { Outdated } from '../../planner/outdated/outdated';
import type { Row } from '../../planner/outdated/rows';
import type { Doubt } from '../../planner/outdated/trials';
import { distinct, sortBy } from '../../text/collections';
import { nextStepsData } from '../next-steps';
import { blockersData, leftData, unansweredData } from '../plan';
import { type Setting, upgradeCommand, withWorkspaces } from './commands';

function rowData({ name, current, latest, blockers, immovable, way }: Row, setting: Setting) {
  const { graph, goal } = setting;
  const typed = withWorkspaces(['upgrade', `${name}@${latest}`], goal.workspaces);
  return {
    package: name,
    current,
    resolvable: way?.version ?? null,
    latest,
    with: (way?.companions ?? []).map((one) => ({
      package: one.name,
      to: one.to,
      ...(one.isMajor && { major: true }),
    })),
    blockers: blockersData(blockers, graph, typed),
    command: way ? upgradeCommand(setting, way) : null,
    leftBehind: leftData(way?.leftBehind ?? [], graph, typed),
    nextSteps: nextStepsData(way?.nextSteps ?? [], graph),
    ...(way?.isInRange && { inRange: true }),
    ...(immovable && { stays: `it ${immovable}` }),
  };
}

const CAUSES: Record<Doubt['kind'], string> = {
  unanswered: 'registry',
  'gave up': 'search',
  unasked: 'manager',
};

export function outdatedData({ rows, undecided, repairs }: Outdated, setting: Setting) {
  return {
    schemaVersion: 1,
    packages: rows.map((row) => rowData(row, setting)),
    repairable: repairs.map((repair) => ({
      package: repair.name,
      peer: repair.findings[0].peer,
      release: repair.release,
      command: upgradeCommand(setting, repair),
      askers: distinct(repair.findings.map((one) => one.package)),
      inBaseline: repair.findings.every(({ inherited }) => inherited === true),
    })),
    undecided: undecided.map(({ name, doubt }) => ({ package: name, cause: CAUSES[doubt.kind] })),
    unanswered: sortBy(unansweredData(setting.failures), (one) => one.package),
    gaveUp: undecided.flatMap(({ name, doubt }) => (doubt.kind === 'gave up' ? name : [])),
  };
}
