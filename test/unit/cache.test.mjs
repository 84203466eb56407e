// The cache of slow answers, in a folder of its own.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { cacheFolder } from '../../shared/io/files';

const answer = { affirmed: ['é{', 'b'] };
const files = () => fs.readdirSync(cacheFolder()).map((name) => join(cacheFolder(), name));
const newRun = () => (vi.resetModules(), import('../../shared/io/registry/cache'));

beforeEach(() => vi.stubEnv('XDG_CACHE_HOME', fs.mkdtempSync(join(tmpdir(), 'peer-policy-test-'))));
afterEach(() => {
  fs.rmSync(process.env.XDG_CACHE_HOME, { recursive: true });
  vi.unstubAllEnvs();
});

const holding = (text) => (file) => fs.writeFileSync(file, text);
const edited = (change) => (file) => fs.writeFileSync(file, change(fs.readFileSync(file, 'utf8')));

test.each([
  ...['', '<html>', '{}', 'null', '[]', '7', '{"versions":3}', '{"affirmed":[]}'].map((text) => [
    `holds "${text}"`,
    holding(text),
  ]),
  ['is cut short', edited((text) => text.slice(0, -4))],
  ['has a value of another type', edited((text) => text.replace('"b"', '1'))],
  ['has become a folder', (file) => (fs.rmSync(file), fs.mkdirSync(file))],
  ['has expired', (file) => fs.utimesSync(file, 1e9, 1e9)],
])('a file that %s is dropped', async (_, damage) => {
  const { recall, remember } = await newRun();
  remember('key', answer);
  expect(recall('key')).toEqual(answer);
  damage(files()[0]);
  expect([recall('key'), files()]).toEqual([undefined, []]);
});

test('a run that writes clears away what has expired, and nothing else', async () => {
  (await newRun()).remember('old', answer);
  const [expired] = files();
  const others = ['commands', 'notes.json'].map((name) => join(cacheFolder(), name));
  for (const file of [`${expired}.123.tmp`, ...others]) fs.writeFileSync(file, '');
  const old = files();
  (await newRun()).remember('recent', answer);
  for (const file of old) fs.utimesSync(file, 1e9, 1e9);

  const { recall, remember } = await newRun();
  remember('new', answer);
  expect(old.filter((file) => fs.existsSync(file))).toEqual(others);
  expect([recall('recent'), recall('new')]).toEqual([answer, answer]);
});
