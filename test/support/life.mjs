// A project's whole life, from adoption to a finished upgrade. Every release must get through it.
import assert from 'node:assert/strict';

export const LIFE = {
  packages: {
    'host@1.0.0': {},
    'host@2.0.0': {},
    'other@1.0.0': {},
    'follower@1.0.0': { peerDependencies: { host: '^1' } },
    'follower@2.0.0': { peerDependencies: { host: '^2' } },
  },
  npmrc: 'legacy-peer-deps=true\n',
  files: {
    'package.json': { name: 'app', dependencies: { follower: '1.0.0', host: '1.0.0' } },
    'peer-policy.json': null,
  },
};

const inCi = { env: { CI: 'true' } };
const rejected = { exit: 1, says: ['incompatible', 'follower@1.0.0'] };

/** Returns what this release cannot do, in a few words each. */
export async function live(project) {
  const declared = () => project.json('package.json').dependencies;
  const lockfile = () => project.read(project.lockfile);
  await project.install();
  const isAlone = !project.has('.pnpmfile.cjs');
  const before = lockfile();
  const { output: promise } = await project.cli('init', { says: ['From now on'] });
  if (isAlone) assert.equal(lockfile(), before);
  project.remove('node_modules');
  await project.install(inCi);

  await project.add('other@1.0.0');
  assert.match(declared().other, /1\.0\.0/);
  await project.pm('remove other');
  assert.equal(declared().other, undefined);
  if (isAlone) assert.doesNotMatch(lockfile(), /pnpmfileChecksum/);
  await project.frozenInstall();

  // `init` must have said so if a breaking add gets through.
  const checksAdd = !promise.includes('checked by the next install');
  await project.add('host@2.0.0', checksAdd ? rejected : {});
  await project.add('host@2.0.0', { env: { PEER_POLICY: 'warn' } });
  project.remove('node_modules');
  await project.install(rejected);
  const { output } = await project.frozenInstall({ ...inCi, ...rejected });
  await project.sh(/\srun  +(\S.*)$/m.exec(output)[1]);
  await project.frozenInstall(inCi);
  assert.match(declared().follower, /2\.0\.0/);
  if (isAlone) assert.doesNotMatch(lockfile(), /pnpmfileChecksum/);
  return checksAdd ? [] : ['add is checked by the next install'];
}
