// The part of `explain` about copies, as lines of text and as JSON.
import { type Graph, type Workspace, label, workspaceName, workspacesOf } from '../graph/graph';
import { snippetFor } from '../planner/advice/counsel';
import type { Borrower, Copies } from '../planner/advice/copies';
import { distinct } from '../text/collections';
import { count } from '../text/words';
import { type Style, cut, names, table } from './layout';

const named = (style: Style, workspaces: Workspace[], limit: number) =>
  names(style, workspaces.map(workspaceName), limit);

export const copiesHeading = ({ all }: Copies): string => count(all.length, 'copy', 'copies');

export function copiesLines(style: Style, { all, reasons, mixedIn }: Copies): string[] {
  const rows = cut(style, all, 8, (shown) =>
    shown.flatMap(({ instance, workspaces, packages }) => {
      const loaders = [...workspaces.map(workspaceName), ...packages.map(label)];
      const path = instance.folder?.path;
      return [
        `${label(instance)}${path ? `  in ${path}` : ''}`,
        `    loaded by ${names(style, loaders, 4)}`,
      ];
    }),
  );
  if (all.length < 2) return rows;
  const mixed =
    mixedIn.length > 0
      ? `More than one copy can be loaded in ${named(style, mixedIn, 4)}.`
      : 'No workspace reaches more than one of them.';
  return [...rows, ...cut(style, reasons, 4, (shown) => shown.map((one) => `${one}.`)), mixed];
}

/** The entries of `packageExtensions` that have each package take the types from its workspace. */
const extensionsOf = (name: string, borrowers: Borrower[]) =>
  Object.fromEntries(
    distinct(borrowers.map(({ asker }) => asker.name)).map((asker) => [
      asker,
      { peerDependencies: { [name]: '*' }, peerDependenciesMeta: { [name]: { optional: true } } },
    ]),
  );

export function borrowersLines(
  style: Style,
  { settings: { extensions } }: Graph,
  name: string,
  borrowers: Borrower[],
): string[] {
  if (borrowers.length === 0 || !extensions) return [];
  const shown = style.all ? borrowers : borrowers.slice(0, 6);
  const rows = shown.map(({ asker, types, workspaces }) => {
    const own = distinct(workspaces.map(({ root }) => root.dependencies.get(name)?.version ?? ''));
    const users = `${named(style, workspaces, 2)} ${workspaces.length > 1 ? 'have' : 'has'}`;
    return [label(asker), `gets ${types.version}`, `${users} ${names(style, own, 2)}`];
  });
  return [
    `These packages do not ask for ${name}, so their type declarations get the one copy that pnpm has hoisted for all.`,
    ...table(rows),
    ...(shown.length < borrowers.length ? [`… and ${borrowers.length - shown.length} more`] : []),
    `To give ${shown.length < borrowers.length ? 'those above' : 'them'} each workspace's own, add this to ${extensions.file}, and install:`,
    snippetFor(extensions, extensionsOf(name, shown)),
  ];
}

export const copiesData = (name: string, { all }: Copies, borrowers: Borrower[]) => ({
  copies: all.map(({ instance, workspaces, packages, reachedFrom }) => ({
    version: instance.version ?? null,
    folder: instance.folder?.path ?? null,
    workspaces: workspaces.map(({ path }) => path),
    packages: packages.map(label),
    reachedFrom: reachedFrom.map(({ path }) => path),
  })),
  ...(borrowers.length > 0 && {
    hoistedTypes: {
      packages: borrowers.map(({ asker }) => label(asker)),
      workspaces: workspacesOf(
        borrowers.flatMap(({ workspaces }) => workspaces.map((workspace) => ({ workspace }))),
      ).map(({ path }) => path),
      packageExtensions: extensionsOf(name, borrowers),
    },
  }),
});
