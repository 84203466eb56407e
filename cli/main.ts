// The `peer-policy` command. A plain `check` runs on every push, and loading the other commands and
// their argument parser would add a third to it, so it is answered here. Everything else is in a
// bundle of its own.
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import { checkProject } from '../shared/commands/project';
import { commandFor } from '../shared/io/seat';
import { bundled } from '../shared/io/files';
import { unfinishedIn } from '../shared/io/changes/journal';
import { printTo } from '../shared/io/print';
import { toReport } from '../shared/report/json';
import { styleFor } from '../shared/report/layout';
import { renderVerdict } from '../shared/report/text';
import { Refusal, describeFailure } from '../shared/text/errors';
import { toJson } from '../shared/text/words';
import { findProject } from './find-project';

async function main(): Promise<void> {
  const typed = process.argv.slice(2).join('\0');
  const found =
    typed === 'check' || typed === 'check\0--json' ? findProject(process.cwd()) : undefined;
  if (!found || !('open' in found.manager)) return createRequire(__filename)(bundled('commands'));

  // The work is over before optimised code pays back, and compiling it takes a twelfth of the time
  // on a small machine. Nearly all that is read stays in use, so the young heap may as well grow at
  // once. The flags are Node 20's; later versions name them differently.
  if (process.versions.v8.startsWith('11.'))
    setFlagsFromString('--interrupt-budget=2000000 --semi-space-growth-factor=32');
  const unfinished = unfinishedIn(found.root, () => commandFor(found.root));
  if (unfinished) printTo(2, describeFailure(new Refusal(unfinished)));
  const verdict = await checkProject(await found.manager.open(found.root));
  printTo(
    1,
    typed === 'check'
      ? renderVerdict(verdict, styleFor(process.stdout))
      : toJson(toReport(verdict), 2),
  );
  // Without this, Node would wait for its optimising compiler to finish work that is no longer
  // needed.
  process.exit(verdict.ok ? 0 : 1);
}

main().catch((error: unknown) => {
  printTo(2, describeFailure(error));
  process.exitCode = 2;
});
