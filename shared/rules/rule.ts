import type { Graph, Workspace } from '../graph/graph';
import type { Wanted } from '../graph/manifest';
import type { Path } from '../graph/path';
import type { Place } from '../graph/settings';
import type { Request } from '../graph/trace';
import type { Level, RuleName } from './names';

/** What a rule reports. Fields that mean nothing for a rule are absent. */
export interface Problem {
  workspace?: Workspace;
  peer?: string;
  range?: string;
  optional?: boolean;
  found?: string;
  package?: string;
  version?: string;
  path?: Path;
  /** Present when the problem is what one package asks of a peer. */
  request?: Request;
  /** For `duplicate` and `unshared`: the path to each copy. */
  copies?: Path[];
  /** For `unused-exception`: the entry, as its file has it. */
  entry?: { file: string; index: number; text: string; inBaseline?: boolean };
}

export interface Finding extends Problem {
  rule: RuleName;
}

export interface RuleContext {
  graph: Graph;
  isSingleton: (name: string) => boolean;
  /** What the rules before this one have found. */
  earlier: (Finding & { exception?: { level: Level } })[];
  /** What the other rules left unmatched. Empty until they have all run. */
  unused: Problem[];
}

export interface Rule {
  level: Level;
  /** One sentence for someone who has never heard of a peer dependency. */
  meaning: string;
  find(context: RuleContext): Problem[];
  /**
   * The headline for findings that share a peer and a found version, with `packages` as in "2
   * packages".
   */
  title(first: Problem, packages: string, all: Problem[]): string;
  /**
   * What to do. `missing`, `incompatible` and `unshared` have none here: theirs depends on the whole
   * workspace (see advice.ts).
   */
  cure?(problem: Problem, graph: Graph): string;
  /**
   * The line to change, where it is not the workspace's dependency on the peer or on the head of
   * the path.
   */
  place?(workspace: Workspace, peer: string): Place;
}

export const fromRequest = (request: Request): Problem => ({
  workspace: request.workspace,
  peer: request.peer.name,
  range: request.peer.range,
  optional: request.peer.optional,
  found: request.peer.provider?.version,
  package: request.requester.name,
  version: request.requester.version,
  path: request.path,
  request,
});

/** A problem with a peer that the workspace itself declares. */
export const fromDeclaration = (
  workspace: Workspace,
  { name, range, optional }: Wanted,
  found?: string,
): Problem => ({
  workspace,
  peer: name,
  range,
  optional,
  found,
  package: workspace.root.name,
  version: workspace.root.version,
});

export const peerDeclaration = ({ file }: Workspace, peer: string): Place => ({
  file,
  keys: ['peerDependencies', peer],
});

/** The provider as name@version, with its real name if it is an alias. */
export function providerOf({ peer, found, request }: Problem): string {
  const real = request?.peer.provider?.name;
  const isAlias = real !== undefined && real !== peer && !request?.peer.provider?.workspace;
  return isAlias ? `${peer} (${real}@${found})` : `${peer}@${found}`;
}
