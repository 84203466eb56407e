import spawn from 'cross-spawn';
import { Refusal } from '../text/errors';

export interface Outcome {
  status: number;
  stdout: string;
  /** Both streams, as a terminal would have shown them. */
  output: string;
}

export interface RunOptions {
  cwd: string;
  env?: Record<string, string>;
  signal?: AbortSignal;
  /** Hands the terminal to the child instead of collecting what it prints. */
  inherit?: boolean;
}

/**
 * Runs a program without a shell. After `signal`, it still waits for the child to end, so that
 * nothing writes later.
 */
export function run(
  [command = '', ...args]: readonly string[],
  { cwd, env, signal, inherit }: RunOptions,
): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const child = spawn(command, args, {
      cwd,
      env: { ...process.env, ...env },
      stdio: inherit ? 'inherit' : ['ignore', 'pipe', 'pipe'],
    });
    const outcome = { stdout: '', output: '' };
    child.stdout?.setEncoding('utf8').on('data', (text: string) => {
      outcome.stdout += text;
      outcome.output += text;
    });
    child.stderr?.setEncoding('utf8').on('data', (text: string) => (outcome.output += text));

    const stop = () => child.kill();
    signal?.addEventListener('abort', stop);
    // It goes before an undo, which the manager must not write over.
    process.prependListener('exit', stop);
    const finish = (status: number | null) => {
      signal?.removeEventListener('abort', stop);
      process.off('exit', stop);
      resolve({ ...outcome, status: status ?? 2 });
    };
    child.on('error', (error) =>
      reject(
        new Refusal(`cannot run ${command}: ${error.message}. Is it installed and on the PATH?`),
      ),
    );
    child.on('close', finish);
    child.on('exit', (status) => {
      if (!signal?.aborted) return;
      // A build script that outlives the manager would hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
      finish(status);
    });
  });
}

export const lastLines = (output: string): string =>
  output.trim().split(/\r?\n/).slice(-15).join('\n').replace(/^/gm, '  ');

/** Runs a manager with the policy's check off, unless `env` says otherwise. */
export async function runManager(
  command: readonly string[],
  options: RunOptions,
): Promise<Outcome> {
  const env = { PEER_POLICY: 'off', ...options.env, NO_COLOR: '1', FORCE_COLOR: '0' };
  const outcome = await run(command, { ...options, env });
  options.signal?.throwIfAborted();
  return outcome;
}

/** Throws with the end of the manager's output if it fails. */
export async function runInstall(command: readonly string[], options: RunOptions): Promise<void> {
  const { status, output } = await runManager(command, options);
  if (status !== 0) throw new Refusal(`the install failed:\n${lastLines(output)}`);
}

/**
 * Runs `work` with a signal that fires on Ctrl-C or a polite kill, instead of the process ending
 * there.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new Refusal('interrupted.'));
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;
  for (const name of names) process.on(name, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of names) process.off(name, interrupt);
  }
}
