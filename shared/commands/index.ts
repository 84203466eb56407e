import { Builtins, Cli } from 'clipanion';
import { version } from '../../package.json';
import { writeTo } from '../io/print';
import { styleFor } from '../report/layout';
import { messageOf } from '../text/errors';
import { suggest } from '../text/similar';
import { plain } from '../text/words';
import { AcceptCommand } from './accept';
import { type Context, PolicyCommand } from './base';
import { BaselineCommand } from './baseline';
import { CheckCommand } from './check';
import { ExplainCommand } from './explain';
import { FixCommand } from './fix';
import { InitCommand } from './init';
import { OutdatedCommand } from './outdated';
import { RecoverCommand } from './recover';
import { UpgradeCommand } from './upgrade';

const COMMANDS = [
  CheckCommand,
  ExplainCommand,
  OutdatedCommand,
  UpgradeCommand,
  FixCommand,
  AcceptCommand,
  InitCommand,
  BaselineCommand,
  RecoverCommand,
];

const VALUES: Record<string, string> = {
  '--format': '<format>',
  '--assume': '<name@version>',
  '--workspace': '<workspace>',
  '--package': '<name>',
  '--keep': '<name>',
  '--found': '<range>',
  '--reason': '<text>',
  '--expires': '<date>',
  '--rule': '<rule>',
};

/** Lines the options' descriptions up again, now that their values have names. */
function realign(usage: string): string {
  const option = /^( +--\S+(?: <\S+>)?) {2,}(?=\S)/gm;
  const width = Math.max(...Array.from(usage.matchAll(option), ([, flag = '']) => flag.length));
  return usage.replace(option, (_, flag: string) => flag.padEnd(width + 2));
}

/** Runs one of our commands, whether it was typed after `peer-policy` or after `yarn peers`. */
export async function runCommand(
  binaryName: string,
  args: string[],
  context: Pick<Context, 'stdout' | 'stderr' | 'inProject'>,
): Promise<number> {
  const enableColors = styleFor(context.stdout as { isTTY?: boolean }).colors.isColorSupported;
  const cli = new Cli<Context>({
    binaryLabel: 'peer-policy',
    binaryName,
    binaryVersion: version,
    enableColors,
  });
  const [word = '--help'] = args;
  const named = COMMANDS.filter(({ paths }) => paths[0]?.[0] === word);
  for (const command of named.length > 0
    ? named
    : [...COMMANDS, Builtins.HelpCommand, Builtins.VersionCommand])
    cli.register(command);

  try {
    const whole = { ...Cli.defaultContext, ...context, args };
    const command = cli.process(args.length > 0 && word !== 'help' ? args : ['--help'], whole);
    if (!command.help && command instanceof PolicyCommand) return await cli.run(command, whole);
    if (word === '--version' || word === '-v') return await cli.run(command, whole);
    // clipanion shows an option's value as "#0".
    const usage = cli
      .usage(named[0], { detailed: true })
      .replace(/(--[a-z-]+) #0/g, (_, flag: string) => `${flag} ${VALUES[flag] ?? '<value>'}`);
    writeTo(context.stdout, realign(usage));
    return 0;
  } catch (error) {
    const words = COMMANDS.flatMap(({ paths }) => paths.flat());
    const complaint =
      named.length > 0
        ? (messageOf(error).split('\n')[0] ?? '')
        : `unknown command "${word}". ${suggest(word, words)}`;
    context.stderr.write(
      `peer-policy: ${plain(complaint)}\nSee ${binaryName} ${named.length > 0 ? `${word} ` : ''}--help\n`,
    );
    return 2;
  }
}
