// An npm registry on loopback that serves made-up packages.
import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

const GZIP_SYSTEM_BYTE = 9;

export function tarball(files) {
  const blocks = Object.entries(files).flatMap(([name, text]) => {
    const body = Buffer.from(text);
    const header = Buffer.alloc(512);
    header.write(`package/${name}`);
    header.write(
      [
        '0000644',
        '0000000',
        '0000000',
        body.length.toString(8).padStart(11, '0'),
        '00000000000',
        '        0',
      ].join('\0'),
      100,
    );
    header.write(['ustar', '00'].join('\0'), 257);
    header.write(
      `${header
        .reduce((sum, byte) => sum + byte, 0)
        .toString(8)
        .padStart(6, '0')}\0 `,
      148,
    );
    return [header, body, Buffer.alloc(-body.length & 511)];
  });
  // Recorded lockfiles have its digest, so it may depend neither on zlib's release nor on the system.
  const bytes = gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]), { level: 0 });
  bytes[GZIP_SYSTEM_BYTE] = 0;
  return bytes;
}

const usedPorts = new Set();

/** Yarn's library remembers each answer by its address for as long as this process lives. */
async function listenOnNewPort(server) {
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.address();
  if (!usedPorts.has(port)) return void usedPorts.add(port);
  await new Promise((closed) => server.close(closed));
  await listenOnNewPort(server);
}

/**
 * `packages` maps "name@version" to the rest of its manifest, with any files of its own under
 * `contents`. The last version given is `latest`. With `token`, every request must carry it.
 * `intercept` takes a function that may answer a request itself, and then returns true.
 */
export async function startRegistry(packages, { token } = {}) {
  const documents = new Map();
  const tarballs = new Map();
  const requests = [];
  const hooks = {};
  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(request.url.slice(1));
    requests.push(path);
    if (await hooks.intercept?.(path, response)) return;
    if (token && request.headers.authorization !== `Bearer ${token}`)
      return response.writeHead(401).end('{}');
    if (tarballs.has(path)) return response.end(tarballs.get(path));
    response.writeHead(documents.has(path) ? 200 : 404, { 'content-type': 'application/json' });
    response.end(JSON.stringify(documents.get(path) ?? {}));
  });
  await listenOnNewPort(server);
  const url = `http://127.0.0.1:${server.address().port}`;

  function publish(id, { contents, published, dist, ...fields }) {
    const [, name, version] = id.match(/^(.+)@(.+)$/);
    const manifest = { name, version, ...fields };
    const bytes = tarball({
      'package.json': JSON.stringify(manifest),
      'index.js': `module.exports = "${id}";\n`,
      ...contents,
    });
    const path = `${name}/-/${name.split('/').at(-1)}-${version}.tgz`;
    const digest = (algorithm, encoding) => createHash(algorithm).update(bytes).digest(encoding);
    const document = documents.get(name) ?? {
      name,
      versions: {},
      time: { modified: '2020-01-01T00:00:00.000Z' },
    };
    document['dist-tags'] = { latest: version };
    document.time[version] = published ?? document.time.modified;
    document.versions[version] = {
      ...manifest,
      dist: {
        ...dist,
        tarball: `${url}/${path}`,
        shasum: digest('sha1', 'hex'),
        integrity: `sha512-${digest('sha512', 'base64')}`,
      },
    };
    documents.set(name, document);
    tarballs.set(path, bytes);
  }
  for (const [id, fields] of Object.entries(packages)) publish(id, fields);
  const intercept = (answer) => void (hooks.intercept = answer);
  return { url, requests, publish, intercept, stop: () => server.close().closeAllConnections() };
}
