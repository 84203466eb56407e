import { isRange } from '../ranges/fits';
import { overlaps } from '../ranges/overlap';
import { Refusal } from '../text/errors';
import { similar } from '../text/similar';
import { type Graph, type Instance, createInstance, instancesNamed } from './graph';

export function unknownName(name: string, known: Iterable<string>, what: string): Refusal {
  const near = similar(name, new Set(known));
  return new Refusal(
    `"${name}" is not ${what}.${near.length > 0 ? ` Did you mean ${near.join(' or ')}?` : ''}`,
  );
}

/** The copies that an upgrade would replace: those that workspaces declare, else every one. */
function copiesOf(graph: Graph, name: string): Set<Instance> {
  const declared = graph.workspaces.flatMap(({ root }) => root.dependencies.get(name) ?? []);
  return new Set(declared.length > 0 ? declared : instancesNamed(graph, name));
}

/**
 * Rewires the graph as if `spec`, such as "react@19.0.0", had been installed. The new release's own
 * dependencies and peers are not known without the network, so it has none.
 */
export function assume(graph: Graph, spec: string): Graph {
  const [, name, range] = /^(.[^@]*)@(\d.*|[\^~]\d.*)$/.exec(spec) ?? [];
  const version =
    range &&
    (/^\d+\.\d+\.\d+/.test(range) && isRange(range) ? range : overlaps([range])[0]?.lowest);
  if (!name || !version)
    throw new Refusal(`--assume takes a name and a version, such as react@19.0.0, not "${spec}".`);

  const copies = copiesOf(graph, name);
  const [first] = copies;
  if (!first) {
    if (graph.instances.some(({ peers }) => peers.some((peer) => peer.name === name))) {
      throw new Refusal(
        `${name} is not installed, so there is nothing to upgrade. To see which versions would suit: ${graph.dialect.command} explain ${name}`,
      );
    }
    throw unknownName(
      name,
      graph.instances.map((instance) => instance.name),
      'in this project',
    );
  }

  const upgraded: Instance = { ...createInstance(first.name, version), assumed: true };
  const folders = new Set([...copies].flatMap(({ folder }) => folder ?? []));
  for (const folder of folders) folder.content = upgraded;
  const isReplaced = (copy: Instance | undefined) =>
    copy && (copies.has(copy) || (copy.folder && folders.has(copy.folder)));
  const instances = graph.instances.map((instance) => ({
    instance,
    isWorkspace: Boolean(instance.workspace),
  }));
  for (const { instance, isWorkspace } of [
    ...instances,
    ...graph.workspaces.map(({ root }) => ({ instance: root, isWorkspace: true })),
  ]) {
    for (const peer of instance.peers) {
      if (isReplaced(peer.provider)) peer.provider = upgraded;
      if (isReplaced(peer.offered)) peer.offered = upgraded;
    }
    const current = instance.dependencies.get(name);
    if (current && copies.has(current) && isWorkspace) instance.dependencies.set(name, upgraded);
  }
  return { ...graph, instances: [...graph.instances, upgraded], partial: true };
}
