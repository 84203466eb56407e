// What Node really finds in an installed project: the oracle for managers that have no checker.
import fs from 'node:fs';
import { dirname, join } from 'node:path';

const manifestAt = (folder) => JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
const labelAt = (folder) => `${manifestAt(folder).name}@${manifestAt(folder).version}`;

/** The folder that `require(name)` leads to from `from`, within the project. */
export function folderOf(root, from, name) {
  for (let folder = from; folder.startsWith(root); folder = dirname(folder)) {
    const candidate = join(folder, 'node_modules', name);
    if (fs.existsSync(join(candidate, 'package.json'))) return fs.realpathSync(candidate);
  }
  return undefined;
}

/** "package > peer = provider" for every package that the workspaces reach. */
export function peersOnDisk(root, workspaces) {
  const tops = workspaces.map((path) => join(root, path));
  const folders = new Set(tops);
  const pairs = new Set();
  for (const folder of folders) {
    const {
      dependencies,
      optionalDependencies,
      devDependencies,
      peerDependencies,
      peerDependenciesMeta,
    } = manifestAt(folder);
    const isTop = tops.includes(folder);
    const own = { ...dependencies, ...optionalDependencies, ...(isTop && devDependencies) };
    for (const name of Object.keys({ ...own, ...peerDependencies, ...peerDependenciesMeta })) {
      const found = folderOf(root, folder, name);
      if (found) folders.add(found);
      if (!isTop && !(name in own))
        pairs.add(`${labelAt(folder)} > ${name} = ${found ? labelAt(found) : 'none'}`);
    }
  }
  return [...pairs].sort();
}

/** The same, from a graph. */
export function peersInGraph({ instances }) {
  const label = ({ name, version }) => `${name}@${version}`;
  const pairs = instances
    .filter(({ workspace }) => !workspace)
    .flatMap((instance) =>
      instance.peers.map(
        ({ name, provider }) =>
          `${label(instance)} > ${name} = ${provider ? label(provider) : 'none'}`,
      ),
    );
  return [...new Set(pairs)].sort();
}
