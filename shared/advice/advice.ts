// Groups findings by cause, and says what to do about each in the words of the manager in use.
import { type Some, distinct, ensure, groupBy, keyOf, sortBy } from '../collections';
import { type Graph, type Peer, type Workspace, label, peerNamed } from '../graph/graph';
import type { Path } from '../graph/path';
import { type Place, declarationOf, within } from '../graph/settings';
import { type Request, parentsIn } from '../graph/trace';
import { sectionOf } from '../manifest';
import { lineOf } from '../overlap';
import { type Selectors, writtenSelectors } from '../policy/exceptions';
import { fits, isRange } from '../ranges';
import { RULES } from '../rules';
import { versionsOf } from '../rules/duplicate';
import type { Judged, Verdict } from '../verdict';
import { inlineJson, list, shellWord } from '../words';
import { Demands, conflictAmong, lockedVersions, rangeFor, sectionForPeer, unmetRequest } from './demands';
import { extensionsFor } from './gaps';

export interface Advice {
  findings: Some<Judged>;
  text: string;
  /** Commands that do what the text says. */
  commands?: string[];
  /** What to merge into the file that the text names. */
  snippet?: string;
}

export const causesOf = (findings: Judged[]): Some<Judged>[] =>
  groupBy(findings, (one) => keyOf(one.level, one.rule, ...(one.entry ? [one.entry.file] : [one.peer, one.found, ...versionsOf(one)])));

export const workspacesOf = (findings: Pick<Judged, 'workspace'>[]): Workspace[] =>
  sortBy(distinct(findings.flatMap(({ workspace }) => workspace ?? [])), ({ path }) => path);

/** The name under which the workspace depends on the head of a request's path. */
export const headOf = ({ workspace, path }: { workspace: Workspace; path?: Path }): string | undefined =>
  [...workspace.root.dependencies].find(([, instance]) => instance === path?.first)?.[0];

const MOST_NAMED = 8;
const MOST_EXTENDED = 4;

/** An exception that accepts these findings, and as little else as a line can hold. */
export function exceptionFor(findings: Some<Judged>, graph: Graph): string {
  const [{ rule, peer = '', found, copies }] = findings;
  const few = (names: string[]) => (names.length <= MOST_NAMED ? names : undefined);
  const packages = copies ? undefined : few(distinct(findings.flatMap((finding) => finding.package ?? [])).sort());
  const selectors: Selectors = {
    rule: rule === 'incompatible' ? undefined : rule,
    peer: [peer],
    package: packages,
    workspace: packages || graph.workspaces.length === 1 ? undefined : few(workspacesOf(findings).map(({ path }) => path)),
    found: found && isRange(found) ? `^${lineOf(found)}` : undefined,
  };
  return inlineJson({ ...writtenSelectors(selectors), reason: '…' });
}

function snippetFor({ file, keys }: Place, value: unknown): string {
  const [top = '', ...below] = keys;
  const nested = below.reduceRight((inner, key) => ({ [key]: inner }), value);
  return `${file.endsWith('.json') ? `"${top}"` : top}: ${inlineJson(nested)}`;
}

export class Adviser {
  private readonly demands: Demands;
  private readonly graph: Graph;
  private readonly unmet: Map<Workspace | undefined, Request[]>;
  private readonly locked = new Map<string, string[]>();

  constructor(verdict: Verdict) {
    const judged = [...verdict.findings, ...verdict.accepted];
    this.demands = new Demands(verdict, (name) => new Set(judged.flatMap(({ peer, workspace }) => (peer === name && workspace) || [])));
    this.graph = verdict.graph;
    this.unmet = new Map(
      groupBy(verdict.findings.flatMap(unmetRequest), ({ workspace }) => workspace).map((group) => [group[0].workspace, group]),
    );
  }

  /** One piece of advice for each part of a cause that needs its own. */
  advise(cause: Some<Judged>): Advice[] {
    const rule = RULES[cause[0].rule];
    const parts = rule.cure
      ? cause.map((finding): Advice => ({ findings: [finding], text: rule.cure?.(finding, this.graph) ?? '' }))
      : groupBy(cause, ({ request }) => request && this.repairedAt(request)).flatMap((findings) => this.adviseUnmet(findings));
    return groupBy(parts, ({ text, snippet }) => keyOf(text, snippet)).map((same) => {
      const findings = same.flatMap((part) => part.findings) as Some<Judged>;
      return same.length > 1 && same[0].commands
        ? { ...same[0], findings, commands: same.flatMap(({ commands = [] }) => commands) }
        : { ...same[0], findings };
    });
  }

  /** Requests with the same key are repaired in the same way. */
  private repairedAt(request: Request): string {
    const { supplier, workspace, peer } = request;
    if (supplier) return peer.provider ? keyOf('package', supplier.name) : 'gap';
    const declaration = declarationOf(this.graph.settings, workspace, peer.name);
    return keyOf('workspace', peer.provider?.name, declaration?.kind, declaration?.kind === 'manifest' ? '' : declaration?.keys.join());
  }

  private adviseUnmet(findings: Some<Judged>): Advice[] {
    const requests = findings.flatMap(unmetRequest) as Some<Request>;
    const [{ supplier, peer }] = requests;
    const askers = list(distinct(requests.map(({ requester }) => requester.name)), 3);
    if (peer.provider && (peer.provider.workspace || peer.provider === supplier)) {
      const ours = requests.every(({ requester }) => requester.workspace);
      const text = ours
        ? `widen the range for ${peer.name} in the peerDependencies of ${askers}`
        : `use a release of ${askers} that supports ${label(peer.provider)}`;
      return [{ findings, text }];
    }
    if (supplier)
      return [{ findings, ...(peer.provider ? this.adviseOverride(requests, supplier.name) : this.adviseGaps(requests, askers)) }];

    const workspaces = workspacesOf(findings);
    const advice = this.adviseWorkspaces(requests, workspaces);
    if (advice) return [{ findings, ...advice }];
    if (workspaces.length > 1) return groupBy(findings, ({ workspace }) => workspace).flatMap((own) => this.adviseUnmet(own));
    return [
      {
        findings,
        text: `${describeConflict(peer.name, conflictAmong([...requests, ...this.demands.on(peer.name, requests[0].workspace)]))}: upgrade or replace ${askers}`,
      },
    ];
  }

  private adviseOverride(requests: Some<Request>, supplier: string): Omit<Advice, 'findings'> {
    const { dialect, settings } = this.graph;
    const [{ peer }] = requests;
    const range = rangeFor(requests, peer.provider?.version);
    if (!range) return { text: `${describeConflict(peer.name, conflictAmong(requests))}: upgrade or replace ${supplier}` };
    const place = within(settings.overrides, ...dialect.overrideKeys(supplier, peer.name));
    return {
      text: `${supplier} brings its own ${peer.name}: upgrade ${supplier}, or add this to ${place.file}`,
      snippet: snippetFor(place, range),
    };
  }

  private adviseGaps(requests: Some<Request>, askers: string): Omit<Advice, 'findings'> {
    const { dialect, settings } = this.graph;
    const [{ peer }] = requests;
    const extensions = extensionsFor(this.graph, requests);
    const owners = distinct(extensions.map(({ owner }) => owner));
    const text = `${list(owners, 2)} ${owners.length > 1 ? 'use' : 'uses'} ${askers} without passing ${peer.name} on`;
    if (!settings.extensions || owners.length > MOST_EXTENDED)
      return { text: `${text}: extend them`, commands: [`${dialect.command} fix --write`] };

    const entries = new Map<string, object>();
    for (const { owner, section, requests: own } of extensions) {
      const range = section === 'peerDependencies' ? '*' : rangeFor(own, undefined, this.lockedVersions(peer.name));
      if (!range) return { text: `${describeConflict(peer.name, conflictAmong(own))}: upgrade or replace ${owner}` };
      entries.set(`${owner}@*`, { ...entries.get(`${owner}@*`), [section]: { [peer.name]: range } });
    }
    return {
      text: `${text}: add this to ${settings.extensions.file}`,
      snippet: snippetFor(settings.extensions, Object.fromEntries(entries)),
    };
  }

  private lockedVersions(name: string): string[] {
    return ensure(this.locked, name, () => lockedVersions(this.graph, name));
  }

  /** npm's hoisting may give a package a copy that the workspace never asked for. Says whose it is. */
  private accident([{ peer, workspace }]: Some<Request>): string {
    const { name, provider } = peer;
    if (this.graph.dialect.manager !== 'npm' || !provider || sectionOf(workspace.manifest, name)) return '';
    const holder = parentsIn(this.graph)
      .get(provider)
      ?.find(({ dependencies }) => dependencies.get(name) === provider);
    return holder && holder.workspace !== workspace ? ` (${label(provider)} is not declared here: it is ${holder.name}'s)` : '';
  }

  /** Undefined when no single version suits all these workspaces. */
  private adviseWorkspaces(requests: Some<Request>, workspaces: Workspace[]): Omit<Advice, 'findings'> | undefined {
    const { dialect, settings } = this.graph;
    const [{ peer, workspace: first }] = requests;
    const demandsOn = (name: string) => workspaces.flatMap((workspace) => this.demands.on(name, workspace));
    const asks = ({ provider }: Peer, { name }: Peer) => provider && peerNamed(provider, name);

    // A host and a plugin that are both refused, as react and react-dom may be, can only move together.
    const refused = workspaces
      .flatMap((workspace) => this.unmet.get(workspace) ?? [])
      .filter((other) => other.peer.provider && !other.supplier);
    const companions = groupBy(refused, (other) => other.peer.name)
      .filter((group) => workspacesOf(group).length === workspaces.length)
      .map(([other]) => other.peer)
      .filter((other) => other.name !== peer.name && (asks(other, peer) || asks(peer, other)));
    const rangesFor = (moving: Peer[]) => {
      const specs = moving.map(({ name, provider }) => {
        const staying = demandsOn(name).filter(({ requester }) => !moving.some((other) => other.name === requester.name));
        const range = rangeFor(
          [...(name === peer.name ? requests : []), ...staying],
          provider?.version,
          provider ? [] : this.lockedVersions(name),
        );
        const sibling = this.graph.workspaces.find(({ manifest }) => manifest.name === name)?.manifest.version;
        if (range && sibling && !provider && dialect.manager !== 'npm' && fits(sibling, range)) return { name, range: 'workspace:^' };
        return range && { name, range: provider && provider.name !== name ? `npm:${provider.name}@${range}` : range };
      });
      return specs.every((spec) => typeof spec === 'object') ? specs : undefined;
    };
    const specs = rangesFor([peer, ...companions]) ?? rangesFor([peer]);
    if (!specs) return undefined;

    const named = specs.map(({ name, range }) => (range === '*' ? name : `${name}@${range}`));
    const suits = `${named.join(' with ')} suits every package in ${workspaces.length > 1 ? 'these workspaces' : 'this workspace'}`;
    const declaration = declarationOf(settings, first, peer.name);
    if (declaration && declaration.kind !== 'manifest')
      return { text: `${suits}: set it under ${declaration.keys.slice(0, -1).join('.')} in ${declaration.file}` };

    const forDevelopment = (workspace: Workspace) =>
      !sectionOf(workspace.manifest, peer.name) &&
      sectionForPeer(workspace, peer.name, requests.filter((request) => request.workspace === workspace).map(headOf)) === 'devDependencies';
    const commands = groupBy(workspaces, forDevelopment).flatMap((group) =>
      dialect.add(group, `${forDevelopment(group[0]) ? '-D ' : ''}${named.map(shellWord).join(' ')}`, this.graph.workspaces.length > 1),
    );
    // A manager would read a name that starts with a dash as an option.
    return {
      text: peer.provider ? suits + this.accident(requests) : `add it; ${suits}`,
      commands: named.some((spec) => spec.startsWith('-')) ? undefined : commands,
    };
  }
}

export const describeConflict = (name: string, conflict: { requester: { name: string }; peer: { range: string } }[]): string =>
  `no single version of ${name} suits ${conflict.map(({ requester, peer }) => `${requester.name} (${peer.range})`).join(' and ')}`;
