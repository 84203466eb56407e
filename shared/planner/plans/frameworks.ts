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
  /** A variable that must be 1 for them. */
  variable?: string;
  workspaces: Workspace[];
}

interface Facts {
  source: string;
  /** What a new major needs. {from} and {to} stand for the versions. */
  next: Pick<NextStep, 'why' | 'commands' | 'variable'>;
  /** The flag without which its command refuses to run after another has changed files. */
  whenDirty?: string;
}

const ngUpdate = (name: string): Facts => ({
  source: 'https://angular.dev/cli/update',
  next: {
    why: 'it has migrations for your code, but none for a major that you skip',
    commands: [`ng update ${name} --migrate-only --from {from} --to {to}`],
    // Else ng installs the latest Angular CLI and hands over to it, and that may refuse the
    // project's Node. With --migrate-only, a version after the package's name fails.
    variable: 'NG_DISABLE_VERSION_CHECK',
  },
  whenDirty: '--allow-dirty',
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
      // `storybook upgrade` would take the new release for the old one, and Storybook 8 warns of that.
      next: {
        why: 'it has migrations for your configuration',
        commands: ['storybook automigrate'],
      },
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
  return groupBy(steps, ({ commands }) => keyOf(...commands)).map((same, index) => {
    const [{ package: name, why, commands, variable }] = same;
    const workspaces = workspacesOf(same);
    const flag = (index > 0 || workspaces.length > 1) && FRAMEWORKS.get(name)?.whenDirty;
    const lines = flag ? commands.map((line) => `${line} ${flag}`) : commands;
    return { package: name, why, commands: lines, variable, workspaces };
  });
}
