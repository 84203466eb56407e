// Yarn turns a peer range that is not semver into a required "*", and writes that over the user's
// package.json.
import { Manifest } from '@yarnpkg/core';
import { splitOptional } from '../shared/ranges/fits';
import { translateOptional } from '../shared/ranges/optional';
import { fieldsOf, own, stringMap } from '../shared/text/collections';

const TAUGHT = Symbol.for('peer-policy.optional');

export function teachOptional(): void {
  const prototype = Manifest.prototype as Manifest & { [TAUGHT]?: boolean };
  // Yarn runs a plugin's factory each time that it reads a configuration.
  if (prototype[TAUGHT]) return;
  prototype[TAUGHT] = true;
  const { load, exportTo } = prototype;
  /**
   * Each manifest's peer ranges as Yarn understood them, to tell a later `yarn add --peer` from no
   * change.
   */
  const understood = new WeakMap<Manifest, Map<string, string>>();
  const rangesOf = ({ peerDependencies }: Manifest) =>
    new Map(
      Array.from(peerDependencies.values(), ({ scope, name, range }) => [
        scope ? `@${scope}/${name}` : name,
        range,
      ]),
    );

  prototype.load = function (data, options) {
    if (!fieldsOf(data).peerDependencies) return load.call(this, data, options);
    load.call(this, translateOptional(data), options);
    this.raw = data;
    understood.set(this, rangesOf(this));
  };

  prototype.exportTo = function (data, options) {
    const exported = exportTo.call(this, data, options);
    const loaded = understood.get(this);
    if (!loaded) return exported;
    const now = rangesOf(this);
    for (const [name, text] of stringMap(this.raw.peerDependencies)) {
      const { optional } = splitOptional(text);
      const isUnchanged = now.has(name) && now.get(name) === loaded.get(name);
      if (isUnchanged) exported.peerDependencies[name] = text;
      // The meta that we made up stays only where a new plain range would otherwise turn the peer
      // into a required one.
      if (!optional || (now.has(name) && !isUnchanged) || !exported.peerDependenciesMeta) continue;
      const written = own(fieldsOf(this.raw.peerDependenciesMeta), name);
      if (written) exported.peerDependenciesMeta[name] = written;
      else delete exported.peerDependenciesMeta[name];
      if (Object.keys(exported.peerDependenciesMeta).length === 0)
        delete exported.peerDependenciesMeta;
    }
    return exported;
  };
}
