// Serves the packages of upgrade.mjs, and writes its address to the file that it is given. It has a
// process of its own, because the benchmark waits for each run.
import fs from 'node:fs';
import { startRegistry } from '../test/support/registry.mjs';
import { PACKAGES } from './upgrade.mjs';

const { url } = await startRegistry(PACKAGES);
const [file] = process.argv.slice(2);
fs.writeFileSync(`${file}.draft`, url);
fs.renameSync(`${file}.draft`, file);
