// `init` proves its set-up with several installs, and many scenarios adopt the same project. So in
// one run of the tests, a project gets the files that `init` wrote into an equal one.
import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { changesBetween, localised, portableFiles } from './portable.mjs';

/** The project, the manager's command, and the managers' caches. */
const USUAL_IN_HOME = ['my project', 'bin', '.cache', '.local', '.npm', '.bun', '.yarn'];

export async function initOnce(project) {
  const folder = process.env.TEST_RUN_FOLDER;
  const isUsual = fs.readdirSync(project.home).every((name) => USUAL_IN_HOME.includes(name));
  if (!folder || !isUsual) return void (await project.cli('init'));

  const before = portableFiles(project);
  const key = createHash('sha256').update(JSON.stringify([project.command, before]));
  const file = join(folder, `init-${key.digest('hex')}`);
  if (fs.existsSync(file)) {
    for (const [name, text] of Object.entries(deserialize(fs.readFileSync(file)))) {
      if (text === null) project.remove(name);
      else project.write(name, Buffer.from(localised(project, text), 'latin1'));
    }
    return;
  }
  await project.cli('init');
  // Another worker must never see half a file.
  const draft = join(folder, randomUUID());
  fs.writeFileSync(draft, serialize(changesBetween(before, portableFiles(project))));
  fs.renameSync(draft, file);
}
