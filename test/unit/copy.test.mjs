import fs from 'node:fs';
import { basename, join, win32 } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { Copy } from '../../shared/io/copy/copy';
import { originalOf, placeIn } from '../../shared/io/copy/paths';
import { Secrets } from '../../shared/io/copy/secrets';
import { temporaryFolder } from '../../shared/io/temporary';
import { folderWith } from '../support/graphs.mjs';
import { filesIn } from '../support/project.mjs';

function copyOf(root, files) {
  const copy = new Copy(root, { manager: 'npm', files, lockfiles: [] }, {});
  onTestFinished(() => copy.remove());
  return copy;
}

test('nothing is written or deleted through a link, whatever links the project has', () => {
  const top = folderWith({
    'real/package.json': { name: 'root' },
    'real/src/deep/kept.js': 'kept',
    'elsewhere/lib/package.json': { name: 'lib' },
    'elsewhere/hook.cjs': 'hook',
  });
  fs.symlinkSync('real', join(top, 'project'));
  fs.symlinkSync('../elsewhere/lib', join(top, 'real/lib'));
  fs.symlinkSync(join(top, 'elsewhere/hook.cjs'), join(top, 'real/.pnpmfile.cjs'));
  const before = filesIn(top);

  const copy = copyOf(join(top, 'project'), ['package.json', 'lib/package.json', '.pnpmfile.cjs']);
  // As a manager would.
  for (const file of ['package.json', 'lib/package.json', '.pnpmfile.cjs', 'lib/new'])
    fs.writeFileSync(join(copy.placeOf(join(top, 'project')), file), 'new');
  copy.write('src/deep/kept.js', undefined);
  copy.write('src/deep/er/added.js', 'new');
  expect(copy.changed().sort()).toEqual([
    '.pnpmfile.cjs',
    'lib/package.json',
    'package.json',
    'src/deep/er/added.js',
    'src/deep/kept.js',
  ]);
  expect(originalOf(fs.realpathSync(join(copy.root, '.pnpmfile.cjs')))).toBe(
    join(top, 'elsewhere/hook.cjs'),
  );

  copy.remove();
  expect([fs.existsSync(copy.root), filesIn(top)]).toEqual([false, before]);
});

test.each(['C:\\', 'C:\\Users\\me\\my app', '\\\\server\\share\\app'])(
  'the place of %s leads back to it',
  (path) => {
    const place = placeIn('D:\\Temp\\peer-policy-copy-abc123-42-AbCdEf', path, win32);
    expect([place.slice(2).includes(':'), originalOf(place, win32)]).toEqual([false, path]);
  },
);

test.each([
  'npmAuthToken: s3cret-value # mine\n',
  'npmScopes:\n  own:\n    npmAuthToken: "s3cret-value"\n',
  'npmScopes: { own: { npmAuthIdent: me:s3cret-value, npmAlwaysAuth: true } }\n',
  'npmScopes: {\n  a: { npmAuthToken: "${TOKEN}" },\n  b: { npmAuthToken: s3cret-value } }\n',
  'npmAuthToken: &token s3cret-value\nnpmScopes:\n  own:\n    npmAuthToken: *token\n',
  'npmAuthToken: >-\n  s3cret-value\n',
  'httpsProxy: http://me:s3cret-value@proxy.example:8080\n',
  '# npmAuthToken: s3cret-value\nnpmAuthToken: "${TOKEN}"\n',
])("a login in Yarn's settings is hidden, and means the same: %j", (text) => {
  const secrets = new Secrets();
  const hidden = secrets.hide('.yarnrc.yml', text);
  const expand = (_, value) =>
    typeof value === 'string'
      ? value.replace(/\$\{(\w+)-\}/g, (__, name) => secrets.variables[name])
      : value;
  expect(hidden).not.toContain('s3cret');
  expect([parse(hidden, expand), secrets.reveal(hidden)]).toEqual([parse(text), text]);
});

test('a new temporary folder clears away those of dead commands, and old ones', () => {
  const parent = folderWith({});
  const own = basename(temporaryFolder('copy', parent));
  const dead = own.replace(`-${process.pid}-`, '-999999999-');
  const elsewhere = dead.replace(/copy-\w+/, 'copy-other');
  const [log, oldLog] = [dead, own].map((name) => name.replace('copy', 'log'));
  for (const name of [dead, elsewhere, log, oldLog, 'peer-policy-mine'])
    fs.mkdirSync(join(parent, name));
  for (const name of [oldLog, 'peer-policy-mine']) fs.utimesSync(join(parent, name), 1e9, 1e9);
  const added = basename(temporaryFolder('probe', parent));
  expect(fs.readdirSync(parent).sort()).toEqual(
    [own, elsewhere, log, 'peer-policy-mine', added].sort(),
  );
});
