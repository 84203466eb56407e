// Writes the address of each request that a process makes to the file in REQUESTS.
const { subscribe } = require('node:diagnostics_channel');
const fs = require('node:fs');

subscribe('http.client.request.start', ({ request }) =>
  fs.appendFileSync(
    process.env.REQUESTS,
    `${request.protocol}//${request.getHeader('host')}${request.path}\n`,
  ),
);
