// Downloads and parses the documents that a file lists, knowing them all beforehand. No plan that
// needs them can be quicker.
import fs from 'node:fs';

const waiting = fs.readFileSync(process.argv[2], 'utf8').trim().split('\n');
const AT_A_TIME = 12;

await Promise.all(
  Array.from({ length: AT_A_TIME }, async () => {
    for (let url; (url = waiting.shift());)
      await (await fetch(url, { headers: { accept: 'application/json' } })).json();
  }),
);
