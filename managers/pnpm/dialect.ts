import { type Addressee, type Dialect, type Seat, uniqueName } from '../../shared/graph/settings';
import { workspaceSpec } from '../../shared/ranges/specs';
import { inlineJson, shellWord } from '../../shared/text/words';

function selecting(workspace: Addressee, all: Addressee[], { wayTo }: Seat): string {
  return workspace.path === '.'
    ? '-w'
    : `--filter ${shellWord(uniqueName(workspace, all) ?? wayTo(workspace.path))}`;
}

export const pnpmDialect = (hasWorkspaceFile: boolean, seat: Seat): Dialect => ({
  manager: 'pnpm',
  command: seat.command,
  inheritsPeers: true,
  hoists: false,
  locksRanges: false,
  overridesPeers: true,
  exec: 'pnpm exec',
  dedupe: 'pnpm dedupe',
  injection: (libraries) => {
    const meta = Object.fromEntries(libraries.map((name) => [name, { injected: true }]));
    return `have the consumer inject ${libraries.length > 1 ? 'them' : 'it'}: "dependenciesMeta": ${inlineJson(meta)}`;
  },
  siblingSpec: workspaceSpec,
  // One command for all the workspaces: pnpm saves nothing while any of them still fails.
  add: (workspaces, specs, all) => [
    [
      'pnpm add',
      specs,
      ...(hasWorkspaceFile ? workspaces.map((one) => selecting(one, all, seat)) : []),
    ].join(' '),
  ],
  overrideKeys: (parent, name) => [`${parent}>${name}`],
});
