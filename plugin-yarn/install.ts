// The two install hooks.
import { MessageName, type Project, ReportError } from '@yarnpkg/core';
import { npath, ppath } from '@yarnpkg/fslib';
import type { Graph } from '../shared/graph/graph';
import { refuseMisplacedOptional } from '../shared/graph/manifest';
import { readTerms } from '../shared/io/terms';
import { installsAreUnchecked } from '../shared/policy/switches';
import { judge } from '../shared/policy/verdict';
import { styleFor } from '../shared/report/layout';
import { renderNotice, renderVerdict } from '../shared/report/text';
import { Refusal, describeFailure } from '../shared/text/errors';
import { toGraph } from './graph';
import { absentWorkspaces, incomplete, resolveFromLockfile } from './lockfile';

type InstallOptions = Parameters<Project['install']>[0];

/**
 * `yarn dlx` installs a temporary project, with a copy of this project's configuration and so of
 * this plugin.
 */
const isJudged = (project: Project) =>
  !installsAreUnchecked(process.env) && ppath.basename(project.cwd) !== `dlx-${process.pid}`;

/** Before resolution. It throws, because Yarn 3 goes on installing after a reported error. */
export function validateProject(project: Project): void {
  try {
    for (const { relativeCwd, manifest } of project.workspaces)
      refuseMisplacedOptional(
        ppath.join(relativeCwd, 'package.json' as typeof relativeCwd),
        manifest.exportTo({}),
      );
    if (!isJudged(project)) return;
    readTerms(npath.fromPortablePath(project.cwd));
    if (absentWorkspaces(project).length > 0) incomplete.add(project);
  } catch (error) {
    throw new ReportError(MessageName.UNNAMED, describeFailure(error));
  }
}

/**
 * `yarn workspaces focus` empties manifests in memory, so the project's real graph has to be read
 * again.
 */
async function focusedGraph(focused: Project): Promise<Graph> {
  const partial = incomplete.has(focused);
  try {
    return await toGraph(
      await resolveFromLockfile(focused.configuration, focused.cwd),
      'alarms',
      partial,
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  // The rest of the project is not here. What a devDependency would have provided is not held
  // against the part that is.
  const graph = await toGraph(focused, 'alarms', true);
  const dropped = new Set(
    focused.workspaces.flatMap(({ manifest }) =>
      manifest.devDependencies.size === 0 ? Object.keys(manifest.raw.devDependencies ?? {}) : [],
    ),
  );
  for (const { peers } of graph.instances)
    for (const peer of peers) peer.optional ||= !peer.offered && dropped.has(peer.name);
  return graph;
}

export async function afterAllInstalled(
  project: Project,
  { report, persistProject }: InstallOptions,
): Promise<void> {
  if (!isJudged(project)) return;
  const fail = (text: string) => {
    for (const line of text.split('\n')) report.reportError(MessageName.UNNAMED, line);
  };
  try {
    const graph =
      persistProject === false
        ? await focusedGraph(project)
        : await toGraph(project, 'alarms', incomplete.has(project));
    const verdict = judge(graph, readTerms(npath.fromPortablePath(project.cwd)));
    const notice = verdict.ok && renderNotice(verdict);
    if (notice) report.reportWarning(MessageName.UNNAMED, notice);
    if (!verdict.ok)
      fail(renderVerdict(verdict, styleFor({ isTTY: project.configuration.get('enableColors') })));
  } catch (error) {
    fail(describeFailure(error));
  }
}
