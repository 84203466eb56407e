// What some frameworks know, and their ranges do not say. A plan does not rebuild their tools: it
// names the command that must follow.
import { type Workspace, workspacesOf } from '../../graph/graph';
import { groupBy, keyOf } from '../../text/collections';
import { isMajor } from '../model/moves';
import type { Solution } from '../search/wish';

/** A framework's own command, without which its upgrade is not finished. */
export interface NextStep {
  package: string;
  why: string;
  /** Each starts with a program that the project has installed. */
  commands: string[];
  workspaces: Workspace[];
}

interface Facts {
  source: string;
  /** What a new major needs. {from} and {to} stand for the versions. */
  next: Pick<NextStep, 'why' | 'commands'>;
}

const ngUpdate = (name: string): Facts => ({
  source: 'https://angular.dev/cli/update',
  next: {
    why: 'it has migrations for your code, and supports only one major at a time',
    commands: [`ng update ${name} --migrate-only --from {from} --to {to}`],
  },
});

const FRAMEWORKS = new Map<string, Facts>(
  Object.entries({
    expo: {
      source: 'https://docs.expo.dev/workflow/upgrading-expo-sdk-walkthrough/',
      next: {
        why: 'only Expo knows which react-native and which modules go with an SDK',
        commands: ['expo install --fix'],
      },
    },
    '@angular/core': ngUpdate('@angular/core'),
    '@angular/cli': ngUpdate('@angular/cli'),
    storybook: {
      source: 'https://storybook.js.org/docs/releases/upgrading',
      next: { why: 'it has migrations for your configuration', commands: ['storybook upgrade'] },
    },
    nx: {
      source: 'https://nx.dev/features/automate-updating-dependencies',
      next: {
        why: 'it has migrations for your configuration',
        commands: ['nx migrate nx@{to} --from=nx@{from}', 'nx migrate --run-migrations'],
      },
    },
  }),
);

/** For each framework that takes a major. */
export function nextSteps({ moves }: Solution): NextStep[] {
  const steps = [...moves].flatMap(([slot, release]) => {
    const { next } = FRAMEWORKS.get(slot.package) ?? {};
    if (!next || !slot.declaration || !isMajor(slot, release)) return [];
    const commands = next.commands.map((line) =>
      line.replace('{from}', slot.current?.version ?? '').replace('{to}', release.version),
    );
    return slot.users.map((workspace) => ({ ...next, package: slot.package, commands, workspace }));
  });
  return groupBy(steps, ({ commands }) => keyOf(...commands)).map((same) => {
    const [{ package: name, why, commands }] = same;
    return { package: name, why, commands, workspaces: workspacesOf(same) };
  });
}
