// A company's registry and proxy, on loopback. Every login here is made up.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { startRegistry } from './registry.mjs';

const listen = (server) =>
  new Promise((ready) => server.listen(0, '127.0.0.1', () => ready(server.address().port)));

/** Writes ca.pem into the folder, and returns the options of a server that it vouches for. */
export function makeCertificates(folder) {
  const common = 'req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1';
  const openssl = (line) =>
    execFileSync('openssl', `${common} ${line}`.split(' '), { cwd: folder, stdio: 'ignore' });
  openssl('-subj /CN=test-ca -keyout ca.key -out ca.pem');
  openssl(
    '-subj /CN=server -CA ca.pem -CAkey ca.key -keyout server.key -out server.pem -addext subjectAltName=IP:127.0.0.1,DNS:localhost -addext basicConstraints=CA:FALSE',
  );
  const read = (name) => fs.readFileSync(join(folder, name));
  return { key: read('server.key'), cert: read('server.pem') };
}

function abbreviated(text) {
  const { time, ...document } = JSON.parse(text);
  for (const release of Object.values(document.versions)) delete release.repository;
  return JSON.stringify({ ...document, modified: time.modified });
}

/**
 * Serves `packages` below a path. `login` is the Authorization header that it wants, and `answer` may
 * answer a request itself. `seen` lists each request's name and login. If it `abbreviates`, it sends
 * the short form of a document to those who ask for that, as npm's registry does.
 */
export async function startPrivate(packages, { login, tls, answer, abbreviates } = {}) {
  const PATH = '/npm/virtual/';
  const store = await startRegistry(packages);
  const self = { seen: [], login };
  async function serve(request, response) {
    const name = decodeURIComponent(request.url.slice(PATH.length));
    const { authorization } = request.headers;
    self.seen.push({ name, login: authorization });
    if (answer?.(name, response)) return;
    if (self.login && authorization !== self.login) return response.writeHead(401).end('{}');
    const found = await fetch(`${store.url}/${name}`);
    const body = name.endsWith('.tgz')
      ? Buffer.from(await found.arrayBuffer())
      : (await found.text()).replaceAll(`${store.url}/`, self.url);
    const isShort = found.ok && !name.endsWith('.tgz') && /install-v1/.test(request.headers.accept);
    const sent = isShort && abbreviates ? abbreviated(body) : body;
    response.writeHead(found.status, { 'content-type': 'application/json' }).end(sent);
  }
  const server = tls ? https.createServer(tls, serve) : http.createServer(serve);
  self.key = `//127.0.0.1:${await listen(server)}${PATH}`;
  self.url = `${tls ? 'https' : 'http'}:${self.key}`;
  self.stop = () => (store.stop(), server.close().closeAllConnections());
  return self;
}

/** It leads to loopback alone. `login` is "user:password", and `seen` lists what it was asked for. */
export async function startProxy(login) {
  const self = { seen: [] };
  const sockets = new Set();
  function refusalOf({ url, headers }, host) {
    self.seen.push(url);
    if (login && headers['proxy-authorization'] !== `Basic ${btoa(login)}`) return 407;
    return host === '127.0.0.1' ? 0 : 502;
  }
  const server = http.createServer((request, response) => {
    const status = refusalOf(request, new URL(request.url).hostname);
    if (status) return response.writeHead(status).end();
    const onward = http.request(request.url, { headers: request.headers }, (got) =>
      got.pipe(response.writeHead(got.statusCode, got.headers)),
    );
    request.pipe(onward.on('error', () => response.destroy()));
  });
  server.on('connect', (request, socket) => {
    sockets.add(socket.on('error', () => {}));
    const [host, port] = request.url.split(':');
    const status = refusalOf(request, host);
    if (status) return socket.end(`HTTP/1.1 ${status} No\r\ncontent-length: 0\r\n\r\n`);
    const onward = net.connect(port, host, () => {
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    sockets.add(onward.on('error', () => socket.destroy()));
  });
  self.host = `127.0.0.1:${await listen(server)}`;
  self.stop = () => (sockets.forEach((one) => one.destroy()), server.close().closeAllConnections());
  return self;
}
