import { Builtins, Cli } from 'clipanion';
import { version } from '../../package.json';
import { messageOf } from '../errors';
import { styleFor } from '../report/layout';
import { plain, suggest } from '../words';
import type { Context } from './base';
import { BaselineCommand } from './baseline';
import { CheckCommand } from './check';
import { ExplainCommand } from './explain';
import { FixCommand } from './fix';
import { InitCommand } from './init';

const COMMANDS = [CheckCommand, ExplainCommand, InitCommand, BaselineCommand, FixCommand];

/** Runs one of our commands, whether it was typed after `peer-policy` or after `yarn peers`. */
export async function runCommand(
  binaryName: string,
  args: string[],
  context: Pick<Context, 'stdout' | 'stderr' | 'inProject'>,
): Promise<number> {
  const enableColors = styleFor(context.stdout as { isTTY?: boolean }).colors.isColorSupported;
  const cli = new Cli<Context>({ binaryLabel: 'peer-policy', binaryName, binaryVersion: version, enableColors });
  const [word = '--help'] = args;
  const named = COMMANDS.filter(({ paths }) => paths[0]?.[0] === word);
  for (const command of named.length > 0 ? named : [...COMMANDS, Builtins.HelpCommand, Builtins.VersionCommand]) cli.register(command);

  try {
    const whole = { ...Cli.defaultContext, ...context };
    return await cli.run(cli.process(args.length > 0 && word !== 'help' ? args : ['--help'], whole), whole);
  } catch (error) {
    const words = COMMANDS.flatMap(({ paths }) => paths.flat());
    const complaint = named.length > 0 ? (messageOf(error).split('\n')[0] ?? '') : `unknown command "${word}". ${suggest(word, words)}`;
    context.stderr.write(`peer-policy: ${plain(complaint)}\nSee ${binaryName} ${named.length > 0 ? `${word} ` : ''}--help\n`);
    return 2;
  }
}
