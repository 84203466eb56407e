// A framework's command, pasted as the plan prints it, reaches the program that the project installed.
import fs from 'node:fs';
import { expect } from 'vitest';
import { NEWEST_OF_EACH } from '../support/managers.mjs';
import { app, scenario } from '../support/scenario.mjs';

const ECHO = `#!/usr/bin/env node
console.log('ran', process.env.NG_DISABLE_VERSION_CHECK ?? '-', ...process.argv.slice(2));
`;
const PROGRAMS = { storybook: 'storybook', '@angular/cli': 'ng', '@angular/core': undefined };

const packages = Object.fromEntries(
  Object.entries(PROGRAMS).flatMap(([name, program]) =>
    ['1.0.0', '2.0.0'].map((version) => [
      `${name}@${version}`,
      program ? { bin: { [program]: 'bin.js' }, contents: { 'bin.js': ECHO } } : {},
    ]),
  ),
);
const declared = Object.fromEntries(Object.keys(PROGRAMS).map((name) => [name, '1.0.0']));
const files = { 'package.json': app(declared, { scripts: { storybook: 'storybook dev' } }) };

scenario(
  "a framework's commands run as they are printed",
  NEWEST_OF_EACH,
  { packages, files },
  async (project) => {
    // Bun's installer makes this command.
    if (project.family === 'bun')
      fs.writeFileSync(project.path('../bin/bunx'), '#!/bin/sh\nexec bun x "$@"\n', {
        mode: 0o755,
      });
    await project.installed();
    async function follow(specs) {
      const { stdout } = await project.peers(`upgrade ${specs} --write --json`);
      const ran = [];
      for (const line of JSON.parse(stdout).nextSteps.flatMap(({ commands }) => commands))
        ran.push(/^ran .*/m.exec((await project.sh(line)).stdout)?.[0]);
      return ran;
    }
    expect(await follow('storybook@2')).toEqual(['ran - automigrate']);
    // The first leaves changed files, and ng refuses to start among those.
    expect(await follow('@angular/core@2 @angular/cli@2')).toEqual([
      expect.stringMatching(/^ran 1 update @angular\/\w+ --migrate-only --from 1.0.0 --to 2.0.0$/),
      expect.stringMatching(/^ran 1 update @angular\/\w+ --migrate-only .* --allow-dirty$/),
    ]);
  },
);
