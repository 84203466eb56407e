// Putting a short question to a manager.

/** `line` goes to a shell, because on Windows only a shell finds pnpm.cmd. Empty if it fails. */
export function ask(line: string, cwd: string): string {
  // Loaded here, because this is rare and the module is not free.
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const options = {
    cwd,
    encoding: 'utf8',
    timeout: 30_000,
    maxBuffer: 2 ** 26,
    shell: true,
    // cmd.exe would otherwise prefer a pnpm.cmd that came with the project.
    env: { ...process.env, NoDefaultCurrentDirectoryInExePath: '1' },
  } as const;
  const { status, stdout } = spawnSync(line, options);
  return status === 0 ? stdout : '';
}

/** Undefined where the manager is not installed, or refuses to run in this folder. */
export const askVersion = (manager: 'pnpm' | 'npm' | 'bun', cwd: string): string | undefined =>
  /^\d+\.\d+\.\d+\S*/m.exec(ask(`${manager} --version`, cwd))?.[0];
