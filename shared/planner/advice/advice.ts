// What to do about each cause. It is offline, so it says only what the lockfile proves, and leaves
// the rest to the commands that can ask the registry.
import { declarationOf } from '../../graph/declarations';
import {
  type Graph,
  type Instance,
  type Unsaved,
  workspaceName,
  workspacesOf,
} from '../../graph/graph';
import { type OwnNames, ownNamesOf } from '../../graph/own-names';
import { within } from '../../graph/settings';
import { type Request, parentsIn } from '../../graph/trace';
import type { Judged } from '../../policy/classify';
import type { Verdict } from '../../policy/verdict';
import { compareVersions, isBeyond, overlaps } from '../../ranges/overlap';
import { parseSpec } from '../../ranges/specs';
import { RULES } from '../../rules';
import { versionsOf } from '../../rules/duplicate';
import { type Some, distinct, groupBy, keyOf, once } from '../../text/collections';
import { list } from '../../text/words';
import {
  type Begun,
  finishingArguments,
  specOf,
  splitBy,
  tooNewIn,
  upgradeArguments,
} from '../findings/begun';
import { commandLine } from '../findings/causes';
import { extensionsFor } from '../findings/gaps';
import { adviseHoisted, isHoisted, isHoistedPast } from '../findings/hoisting';
import {
  commonRange,
  conflictAmong,
  describeConflict,
  headOf,
  unmetRequest,
} from '../findings/requests';
import { isSplit } from '../findings/splits';
import { addCommandFor } from './add-command';
import { type Counsel, headsOf, snippetFor } from './counsel';
import { adviseInstalled, kindOfInstalled } from './installed';
import { adviseSplit, kindOfSplit } from './splits';

export interface Advice extends Counsel {
  findings: Some<Judged>;
}

const MOST_EXTENDED = 4;

export class Adviser {
  private readonly graph: Graph;
  private readonly own: OwnNames;
  private readonly unsaved: Unsaved[];
  private readonly finishing: Map<Judged, string[]>;
  /** It would be wrong on top of changes that pnpm has not saved. */
  private readonly addCommand = once(() =>
    this.unsaved.length === 0 ? addCommandFor(this.verdict) : undefined,
  );

  constructor(private readonly verdict: Verdict) {
    const { graph, findings, accepted } = verdict;
    this.graph = graph;
    this.own = ownNamesOf(graph);
    this.unsaved = verdict.ok ? [] : (graph.unsaved?.() ?? []);
    this.finishing = new Map([
      ...finishingArguments(graph, accepted, []),
      ...finishingArguments(graph, findings, this.unsaved),
    ]);
  }

  /** Whether the finding came with a change that the project's files do not have. */
  isUnsaved = (finding: Judged): boolean => this.changesBehind(finding).length > 0;

  private changesBehind({ workspace, peer, path }: Judged): Unsaved[] {
    const head = () => workspace && headOf({ workspace, path });
    return this.unsaved.filter(
      (one) => one.workspace === workspace && (one.name === peer || one.name === head()),
    );
  }

  /** One piece of advice for each part of a cause that needs its own. */
  advise(cause: Some<Judged>): Advice[] {
    const rule = RULES[cause[0].rule];
    const parts = rule.cure
      ? cause.map((finding): Advice => ({
          findings: [finding],
          text: rule.cure?.(finding, this.graph) ?? '',
          command: this.unifying(finding),
        }))
      : groupBy(cause, (finding) => this.kindOf(finding)).map((findings) => ({
          findings,
          ...this.counsel(findings),
        }));
    return groupBy(parts, ({ text, snippet, command }) => keyOf(text, snippet, command)).map(
      (same) => ({
        ...same[0],
        findings: same.flatMap((part) => part.findings) as Some<Judged>,
      }),
    );
  }

  /**
   * Brings the declarations that split a singleton to the newest of their versions. Where a package
   * brings a version of its own, only a plan can tell what its range takes.
   */
  private unifying(finding: Judged): string | undefined {
    const { graph } = this;
    if (finding.rule !== 'duplicate' || graph.installed) return undefined;
    const upgrade = (begun: Begun[]) =>
      commandLine(graph, 'upgrade', ...upgradeArguments(graph, begun), '--write');
    const declarations = splitBy(graph, finding);
    const isNew = this.changesBehind(finding).some(({ change }) => change === 'added');
    if (declarations.length > 0) return isNew ? undefined : upgrade(declarations);
    if (distinct(versionsOf(finding)).length < 2) return undefined;
    if (this.unsaved.length === 0) return this.fixing(finding);
    const begun = this.unsaved.map((one) => ({ ...one, isNew: one.change === 'added' }));
    const isForward = begun.every(
      (one) => (one.isNew || one.change === 'raised') && specOf(graph, one),
    );
    return isForward ? upgrade(begun) : undefined;
  }

  /** Findings of one cause with the same key are repaired in the same way. */
  private kindOf(finding: Judged): unknown {
    const { request } = finding;
    if (request && isSplit(finding)) return kindOfSplit(request);
    if (request && this.graph.installed) return kindOfInstalled(request);
    const { supplier, peer } = request ?? {};
    if (supplier && !this.isUnsaved(finding))
      return peer?.provider ? keyOf('package', supplier.name) : 'gap';
    if (isHoistedPast(this.graph, finding.request)) return 'hoisted';
    return (
      this.finishing.get(finding) ??
      keyOf(this.isUnsaved(finding), peer?.provider?.name, peer?.provider?.unpublished)
    );
  }

  private fixing = ({ inherited }: Judged) =>
    commandLine(this.graph, 'fix', ...(inherited ? ['--baseline'] : []), '--write');

  private counsel(findings: Some<Judged>): Counsel {
    const requests = findings.flatMap(({ request }) => request ?? []) as Some<Request>;
    if (!isSplit(findings[0]))
      return this.graph.installed ? adviseInstalled(requests) : this.adviseUnmet(findings);
    const changes = this.unsaved.filter(({ name }) => name === requests[0].peer.name);
    const counsel = adviseSplit(this.graph, requests, workspacesOf(changes));
    // `upgrade` starts from the lockfile and the manifests, and takes no line back.
    changes.push(...findings.flatMap((finding) => this.changesBehind(finding)));
    const mayUpgrade = !this.graph.installed && changes.every(({ change }) => change === 'raised');
    return mayUpgrade ? counsel : { ...counsel, command: undefined };
  }

  private adviseUnmet(findings: Some<Judged>): Counsel {
    const requests = findings.flatMap(unmetRequest) as Some<Request>;
    const [{ supplier, peer, workspace }] = requests;
    const { name, provider } = peer;
    const heads = headsOf(requests);
    const args = this.finishing.get(findings[0]);
    const command = this.fixing(findings[0]);
    if (provider?.assumed) {
      const text = 'the registry knows which releases take it: see the plan';
      return { text, command: commandLine(this.graph, 'upgrade', `${name}@${provider.version}`) };
    }
    if (isHoistedPast(this.graph, requests[0])) return adviseHoisted(this.graph, requests);
    if (args) return this.adviseFinishing(findings, requests, args);

    const [change] = this.changesBehind(findings[0]);
    if (change) {
      const undone =
        { removed: `keep ${change.name}`, added: `do without ${change.name}` }[
          change.change as string
        ] ?? `keep ${change.name} as it was`;
      return {
        text: `${undone}, or change ${change.name === name ? heads : name} in the same command`,
      };
    }
    if (supplier)
      return {
        command,
        ...(provider ? this.adviseOverride(requests, supplier) : this.adviseGaps(requests)),
      };
    if (!provider) return this.adviseMissing(requests, command);

    const libraries = distinct(
      requests.flatMap(({ requester }) => (requester.workspace ? requester.name : [])),
    );
    const isTooNew = isBeyond(provider.version ?? '', peer.range);
    if (
      isTooNew &&
      libraries.length > 0 &&
      requests.every(({ requester }) => requester.workspace)
    ) {
      return {
        text: `widen the range for ${name} in the peerDependencies of ${list(libraries, 3)}`,
        command,
      };
    }
    const declaration = declarationOf(this.graph.settings, workspace, name);
    const own =
      provider.workspace?.path ??
      (declaration && !parseSpec(declaration.spec) ? declaration.spec : undefined);
    if (own)
      return {
        text: `${name} is your own (${own}): change it there, or move ${heads} to a release that takes it`,
        command,
      };
    if (!declaration) {
      const isInVain = requests.some((one) => isHoisted(this.graph, one));
      const declaring = isInVain ? '' : 'declare one that suits, or ';
      return { text: `${this.stranger(requests)}: ${declaring}move ${heads}`, command };
    }
    return {
      text: isTooNew
        ? `move ${heads} to a release that takes it`
        : `move ${name} forward, and whatever must follow it`,
      command,
    };
  }

  /** Says where a copy that the workspace never asked for comes from. */
  private stranger([
    {
      peer: { name, provider },
    },
  ]: Some<Request>): string {
    const holder =
      provider &&
      parentsIn(this.graph)
        .get(provider)
        ?.find(({ dependencies }) => dependencies.get(name) === provider);
    const isShared = holder && (this.graph.dialect.hoists || holder.workspace?.path === '.');
    const owner = holder?.workspace ? workspaceName(holder.workspace) : holder?.name;
    return `this ${name} is not declared here, but ${isShared ? `comes with ${owner}` : `installed by ${this.graph.dialect.manager}`}`;
  }

  private adviseFinishing(
    findings: Some<Judged>,
    requests: Some<Request>,
    args: string[],
  ): Counsel {
    const [first] = requests;
    const { name, provider } = first.peer;
    const command = commandLine(this.graph, 'upgrade', ...args, '--write');
    if (!tooNewIn(this.graph, first)) {
      return {
        text: `finish the move of ${headsOf(requests)}: ${name} must ${provider ? 'follow' : 'come with'} it`,
        command,
      };
    }
    const text = `finish the upgrade: move what must follow ${name} ${provider?.version}, or learn what blocks it`;
    return {
      text,
      command,
      back: () => (findings.some(this.isUnsaved) ? undefined : this.goingBack(requests)),
    };
  }

  private goingBack(requests: Some<Request>): string | undefined {
    const [{ peer }] = requests;
    const add = this.addCommand();
    if (add?.changes.some(({ name, goesBack }) => name === peer.name && goesBack))
      return `to go back instead: ${add.command}`;
    const found = peer.provider?.version ?? '';
    const range = overlaps(requests.map((one) => one.peer.range)).findLast(
      ({ lowest }) => compareVersions(lowest, found) < 0,
    )?.range;
    const askers = distinct(requests.map(({ requester }) => requester.name));
    const subject = askers.length > 1 ? 'these packages take' : `${askers[0]} takes`;
    return (
      range && `to go back instead, undo the change that brought ${found}: ${subject} ${range}`
    );
  }

  private adviseMissing(requests: Some<Request>, command: string): Counsel {
    const [
      {
        peer: { name },
      },
    ] = requests;
    const own = this.own.get(name);
    if (own) {
      const spec = this.own.specFor(requests[0].workspace, name);
      const how = spec ? `declare it as "${spec}"` : 'declare it from the same source';
      return { text: `${name} ${own.origin}: ${how}`, command: own.copy && command };
    }
    const { changes = [], command: adding } = this.addCommand() ?? {};
    const added = changes.find((change) => change.name === name);
    if (added && changes.every(({ goesBack }) => !goesBack))
      return {
        text: `add it; the project has ${name} ${added.copy.version}, which suits every package here`,
        command: adding,
      };
    const [conflict] = groupBy(requests, ({ workspace }) => workspace)
      .map(conflictAmong)
      .filter((among) => among.length > 0);
    return {
      text: conflict
        ? `${describeConflict(name, conflict)}: move ${headsOf(conflict)} first`
        : 'add it, in a version that suits',
      command,
    };
  }

  private adviseOverride(requests: Some<Request>, supplier: Instance): Counsel {
    const { dialect, settings } = this.graph;
    const [{ peer }] = requests;
    const text = `${supplier.name} chooses this ${peer.name} itself: move ${headsOf(requests)} to a release that repairs it`;
    const range = commonRange(requests);
    // A parent that provides itself, or an alias, cannot be given the asker's range.
    if (!range || peer.provider === supplier || peer.provider?.name !== peer.name) return { text };
    if (this.own.has(peer.name)) return { text };
    const place = within(settings.overrides, ...dialect.overrideKeys(supplier.name, peer.name));
    return {
      text: `${text}. If there is none, add this to ${place.file}`,
      snippet: snippetFor(place, range),
    };
  }

  private adviseGaps(requests: Some<Request>): Counsel {
    const { settings } = this.graph;
    const [{ peer }] = requests;
    const extensions = extensionsFor(this.graph, requests);
    const owners = distinct(extensions.map(({ owner }) => owner));
    const askers = list(distinct(requests.map(({ requester }) => requester.name)), 3);
    const text = `${list(owners, 2)} ${owners.length > 1 ? 'use' : 'uses'} ${askers} without passing ${peer.name} on`;
    const wouldFetch =
      extensions.some(({ section }) => section === 'dependencies') && this.own.has(peer.name);
    if (wouldFetch)
      return {
        text: `${text}, and ${peer.name} ${this.own.get(peer.name)?.origin}: extend them with it`,
        command: undefined,
      };
    if (!settings.extensions || owners.length > MOST_EXTENDED)
      return { text: `${text}: extend them` };

    const entries = new Map<string, object>();
    for (const { owner, section, requests: own } of extensions) {
      const range = section === 'peerDependencies' ? '*' : commonRange(own);
      if (!range)
        return {
          text: `${describeConflict(peer.name, conflictAmong(own))}: upgrade or replace ${headsOf(own)}`,
          command: undefined,
        };
      entries.set(`${owner}@*`, {
        ...entries.get(`${owner}@*`),
        [section]: { [peer.name]: range },
      });
    }
    return {
      text: `${text}: add this to ${settings.extensions.file}`,
      snippet: snippetFor(settings.extensions, Object.fromEntries(entries)),
    };
  }
}
