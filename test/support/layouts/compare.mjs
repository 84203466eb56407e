// Holds a report against what Node loads. A "slip" is a trouble that the report lacks, and a "false"
// one is a claim that Node does not bear out.
import semver from 'semver';

const labelOf = ({ name, version }) => `${name}@${version}`;
const linksOf = (...sections) => sections.flatMap(Object.values).filter(Boolean);

/** The folders that running a workspace can load. Only its own dev dependencies count. */
function reachedFrom(top, folders) {
  const { dependencies, devDependencies, peers } = folders[top];
  const reached = new Set(linksOf(dependencies, devDependencies, peers));
  for (const folder of reached)
    for (const next of linksOf(folders[folder].dependencies, folders[folder].peers))
      reached.add(next);
  return [...reached];
}

function compareDuplicates(path, reached, findings, singletons) {
  return singletons.flatMap((name) => {
    const loaded = reached.filter((one) => one.name === name).map(({ version }) => version);
    const finding = findings.find((one) => one.rule === 'duplicate' && one.peer === name);
    const claimed = finding?.copies.map(({ version }) => version) ?? [];
    const text = `${path} loads ${name} [${loaded.sort()}], and the report has [${claimed.sort()}]`;
    if (!finding) return loaded.length > 1 ? `slip of duplicate: ${text}` : [];
    if (loaded.length < 2) return `false duplicate: ${text}`;
    return String(loaded) === String(claimed) ? [] : `miscount: ${text}`;
  });
}

/** Each package that a workspace depends on must load the release that the workspace ships. */
function unsharedSlips(top, folders, findings) {
  const { dependencies, devDependencies } = top;
  return linksOf(dependencies, devDependencies).flatMap((folder) => {
    const { name, peers, optional } = folders[folder];
    return Object.entries(peers).flatMap(([peer, loaded]) => {
      const shipped = folders[dependencies[peer]];
      const isShared = loaded
        ? folders[loaded].version === shipped?.version
        : optional.includes(peer);
      const isTold = findings.some(
        (one) => one.peer === peer && (one.package === name || one.rule === 'duplicate'),
      );
      return !shipped || isShared || isTold
        ? []
        : `slip of unshared: ${top.workspace} ships ${labelOf(shipped)}, and ${name} does not load it`;
    });
  });
}

/** A package that loads a release outside its range, or lacks a required peer, has some finding. */
function rangeSlips(reached, folders, findings, isPassedOn) {
  return reached.flatMap((copy) =>
    Object.entries(copy.peers).flatMap(([peer, folder]) => {
      const { name, version, ranges, optional, workspace } = copy;
      const loaded = folders[folder]?.version;
      const isFine = loaded
        ? semver.satisfies(loaded, ranges[peer] ?? '*')
        : optional.includes(peer);
      const isAbout = (one) => one.package === name && one.version === version && one.peer === peer;
      const isTold = findings.some(
        (one) => isAbout(one) && (one.rule === 'missing' || one.found === (loaded ?? null)),
      );
      // A library is judged for its consumers, and need not load a peer that they do not ship.
      if (isFine || isTold || (workspace && !loaded) || isPassedOn(copy, peer)) return [];
      return `slip of ${loaded ? 'incompatible' : 'missing'}: ${name}@${version} loads ${peer} ${loaded}`;
    }),
  );
}

/** What a finding says that a package loads, some folder of that package must load. */
function falseClaims(path, reached, folders, findings) {
  return findings.flatMap((finding) => {
    const { rule, peer, found, offered, loaded = found } = finding;
    // What a package is offered is judged on purpose, whatever it loads.
    const isOfOffer = rule === 'missing' ? !offered : found === offered;
    if (!['incompatible', 'unshared', 'missing', 'stray'].includes(rule) || isOfOffer) return [];
    const copies = reached.filter(
      ({ name, version }) => name === finding.package && version === finding.version,
    );
    const loads = copies.map(({ peers }) => folders[peers[peer]]?.version ?? null);
    // The lockfile may offer a peer whose own peers are unmet, though another copy is loaded.
    if (loads.includes(loaded) || (loads.length === 0 && offered === undefined)) return [];
    const kind = offered === undefined && rule === 'incompatible' ? 'offer only' : `false ${rule}`;
    return `${kind}: in ${path}, ${finding.package} is said to load ${peer} ${loaded}, and loads [${loads}]`;
  });
}

/** `folders` is the answer of ask-node.cjs. Returns one line for each disagreement. */
export function disagreements(folders, { findings }, singletons) {
  const tops = Object.keys(folders).filter((folder) => folders[folder].workspace);
  // A library that has a peer and no copy of it leaves that peer to its consumers.
  const isPassedOn = (copy, peer) =>
    tops.some((top) => {
      const { peers, dependencies, devDependencies } = folders[top];
      const isLeft = peer in peers && !(peer in dependencies || peer in devDependencies);
      return isLeft && reachedFrom(top, folders).some((folder) => folders[folder] === copy);
    });
  const lines = tops.flatMap((top) => {
    const path = folders[top].workspace;
    const own = findings.filter(({ workspace }) => workspace === path);
    const reached = reachedFrom(top, folders).map((folder) => folders[folder]);
    return [
      ...compareDuplicates(path, reached, own, singletons),
      ...unsharedSlips(folders[top], folders, own),
      ...rangeSlips(reached, folders, findings, isPassedOn),
      ...falseClaims(path, reached, folders, own),
    ];
  });
  return [...new Set(lines)];
}

export const kindOf = (line) => line.slice(0, line.indexOf(':'));
