// Packages that no platform installs. Rolldown, Tailwind and others list a WebAssembly build beside
// their native ones, with `cpu: ["wasm32"]`. No Node has that CPU, so a manager locks the package and
// what it depends on, and installs them only if its settings ask for wasm32.
import { ensure, stringsOf } from '../text/collections';
import { type Graph, type Instance, type Workspace, label } from './graph';

export const WASM = 'wasm32';

/** `cpu` is a manifest's field. */
export function isWasmOnly(cpu: unknown): boolean {
  const cpus = stringsOf(cpu);
  return cpus.length > 0 && cpus.every((one) => one === WASM);
}

/** The name, and the name@version, of each instance that these lead to through those that `pass`. */
function reachedFrom(starts: Instance[], pass: (instance: Instance) => boolean): Set<string> {
  const seen = new Set(starts);
  for (const { dependencies, peers } of seen) {
    const given = peers.flatMap(({ offered, provider }) => [offered, provider]);
    for (const next of [...dependencies.values(), ...given]) if (next && pass(next)) seen.add(next);
  }
  return new Set([...seen].flatMap((one) => [one.name, label(one)]));
}

/** `wanted` is a name, which stands for all its releases, or a name@version. */
export type IsNeverInstalled = (workspace: Workspace, wanted: string) => boolean;

/** Tells the packages that a workspace reaches only through such a fallback. */
export function neverInstalledIn({ instances, settings }: Graph): IsNeverInstalled {
  const fallbacks = instances.filter(({ isFallback }) => isFallback);
  const below = reachedFrom(fallbacks, () => true);
  const reaches = new Map<Workspace, { locked: Set<string>; installed: Set<string> }>();
  return (workspace, wanted) => {
    if (!below.has(wanted) || settings.installsWasm) return false;
    const { locked, installed } = ensure(reaches, workspace, () => ({
      locked: reachedFrom([workspace.root], () => true),
      installed: reachedFrom([workspace.root], ({ isFallback }) => !isFallback),
    }));
    return locked.has(wanted) && !installed.has(wanted);
  };
}
