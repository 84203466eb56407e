// The oracle. Run in an installed project, with its workspaces' folders as arguments, it prints what
// Node's own resolution gives each package that they reach. It knows nothing of lockfiles.
const fs = require('node:fs');
const { createRequire } = require('node:module');
const { dirname, join, resolve } = require('node:path');

const root = process.cwd();
const pnp = fs.existsSync('.pnp.cjs') && require(resolve('.pnp.cjs'));
if (pnp) pnp.setup();
process.removeAllListeners('warning');

function folderOf(from, name) {
  try {
    const issuer = join(from, 'package.json');
    // A real package's "exports" may hide its manifest, so this asks only where Node would look.
    if (pnp) return resolve(pnp.resolveToUnqualified(name, issuer));
    const places = createRequire(issuer).resolve.paths(`${name}/package.json`);
    const place = places.find((one) => fs.existsSync(join(one, name, 'package.json')));
    return place && dirname(fs.realpathSync(join(place, name, 'package.json')));
  } catch (error) {
    if (error.code === 'MODULE_NOT_FOUND') return undefined;
    throw error;
  }
}

const tops = new Map(process.argv.slice(2).map((path) => [resolve(root, path), path]));
const folders = {};
const pending = new Set(tops.keys());
for (const folder of pending) {
  const manifest = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
  const { name, version, peerDependencies, peerDependenciesMeta } = manifest;
  const found = (...sections) =>
    Object.fromEntries(
      Object.keys(Object.assign({}, ...sections)).map((one) => [
        one,
        folderOf(folder, one) ?? null,
      ]),
    );
  const entry = {
    name,
    version,
    workspace: tops.get(folder),
    dependencies: found(manifest.dependencies, manifest.optionalDependencies),
    devDependencies: found(tops.has(folder) && manifest.devDependencies),
    peers: found(peerDependencies, peerDependenciesMeta),
    ranges: peerDependencies ?? {},
    optional: Object.keys(peerDependenciesMeta ?? {}),
  };
  folders[folder] = entry;
  for (const next of [entry.dependencies, entry.devDependencies, entry.peers].flatMap(
    Object.values,
  ))
    if (next) pending.add(next);
}
process.stdout.write(JSON.stringify(folders));
