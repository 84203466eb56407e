// What a release that is not installed yet would require. Its dependencies are resolved here as a
// manager would resolve them, so the result is a guess until the manager has done it.
import { type Instance, createInstance, label, peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import { parseSpec, signOf } from '../../ranges/specs';
import { groupBy, keyOf } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import { type Release, pickIn } from '../fetching/releases';
import type { Source } from '../fetching/source';
import { DeepPackages, type DeepUpdate } from './deep-updates';
import type { LockedProject } from './project';
import { type Requirement, askingOf, under } from './requirements';

export interface Prediction {
  requirements: Requirement[];
  /** Empty unless the release has `updatesDeep`. */
  updates: DeepUpdate[];
}

const NOTHING: Prediction = { requirements: [], updates: [] };

function distinctRequirements(requirements: Requirement[]): Requirement[] {
  const seen = new Set<string>();
  return requirements.filter((requirement) => {
    const key = requirement.supplied
      ? keyOf(askingOf(requirement), requirement.supplied)
      : askingOf(requirement);
    return !seen.has(key) && seen.add(key);
  });
}

/** A release whose dependencies are being resolved. */
interface Parent {
  instance: Instance;
  release: Release;
  /** The copy that it replaces. */
  before: Instance | undefined;
  updatesDeep: boolean;
  /** A workspace depends on it directly. */
  isDeclared: boolean;
}

export class Forecast {
  readonly deep: DeepPackages;
  private readonly memo: Memo<string, Prediction>;

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
  ) {
    this.memo = source.memo();
    this.deep = new DeepPackages(project, source);
  }

  /** The release's own peers. Unlike `of`, this needs nothing to be fetched. */
  ownRequirements(name: string, release: Release): Requirement[] {
    const asker = createInstance(name, release.version);
    const chain = () => [asker];
    return release.peers.flatMap(({ name: peer, range, optional }) => {
      // A peer that is a dependency too falls back to that copy. To npm it is only a dependency.
      const hasOwn = release.dependencies.has(peer);
      if (hasOwn && this.project.graph.dialect.hoists) return [];
      return {
        kind: 'peer' as const,
        name: peer,
        range,
        optional: optional || hasOwn,
        asker,
        chain,
      };
    });
  }

  /** For a release that takes the place of `before` in a workspace. */
  of(name: string, release: Release, before: Instance | undefined): Prediction {
    if (release.instance)
      return { requirements: this.project.locked.of(release.instance), updates: [] };
    const instance = createInstance(name, release.version);
    const updatesDeep = release.updatesDeep === true;
    const prediction = this.expand({ instance, release, before, updatesDeep, isDeclared: true });
    if (!updatesDeep || before?.version !== release.version) return prediction;

    // The package keeps its version, so the manager keeps all that is locked below it. A locked
    // requirement then goes away only with the package that a deep update replaces.
    const locked = this.project.locked.of(before);
    const updates = [
      ...prediction.updates,
      ...locked.flatMap((requirement) => this.deep.providerUpdate(requirement) ?? []),
    ];
    const updated = new Set(updates.flatMap(({ stale }) => stale.map(askingOf)));
    const staying = locked.filter((requirement) => !updated.has(askingOf(requirement)));
    return {
      requirements: distinctRequirements([...staying, ...prediction.requirements]),
      updates,
    };
  }

  private expand(parent: Parent): Prediction {
    const { instance, before, updatesDeep, isDeclared } = parent;
    const key = keyOf(label(instance), before?.version, updatesDeep, isDeclared);
    // Packages may depend on each other in a circle.
    return this.memo.get(key, () => this.gather(parent), NOTHING);
  }

  private gather(parent: Parent): Prediction {
    const { instance, release, isDeclared } = parent;

    const requirements = this.ownRequirements(instance.name, release);
    const updates: DeepUpdate[] = [];
    const passedUp = (some: Requirement[]) =>
      some.flatMap((requirement) => this.passUp(parent, requirement) ?? []);
    for (const [name, spec] of [...release.dependencies, ...release.optionalDependencies]) {
      const parsed = parseSpec(this.deep.forced(instance.name, name)?.spec ?? spec);
      if (!parsed) continue;
      const direct = {
        name,
        range: parsed.range,
        optional: true,
        asker: instance,
        chain: () => [instance],
      };
      if (this.project.locked.isSingleton(name)) requirements.push({ ...direct, kind: 'copy' });
      else if (isDeclared && signOf(parsed.range) === '')
        requirements.push({ ...direct, kind: 'pin' });

      const below = this.resolve(parent, name, parsed.alias ?? name, parsed.range);
      requirements.push(...passedUp(below.requirements));
      updates.push(
        ...below.updates.map((update) => ({ ...update, stale: passedUp(update.stale) })),
      );
    }
    return {
      requirements: distinctRequirements(requirements),
      updates: groupBy(updates, (update) => keyOf(update.parent, update.name)).map((same) => ({
        ...same[0],
        stale: distinctRequirements(same.flatMap(({ stale }) => stale)),
      })),
    };
  }

  /**
   * The requirement of a dependency, as the parent hands it up. Undefined if the parent meets it,
   * or if on Yarn it stops there.
   */
  private passUp({ instance, release }: Parent, requirement: Requirement): Requirement | undefined {
    if (requirement.kind !== 'peer' || requirement.supplied || peerNamed(release, requirement.name))
      return under(instance, requirement);
    const given =
      instance.name === requirement.name
        ? release.version
        : release.dependencies.get(requirement.name);
    if (given === undefined)
      return this.project.graph.dialect.inheritsPeers ? under(instance, requirement) : undefined;

    const { range = '*' } =
      parseSpec(this.deep.forced(instance.name, requirement.name)?.spec ?? given) ?? {};
    const { dialect, settings } = this.project.graph;
    const isRewritten = dialect.overridesPeers && settings.overrides.entries.has(requirement.name);
    if (
      isRewritten ||
      !isRange(range) ||
      !isRange(requirement.range) ||
      overlaps([range, requirement.range]).length > 0
    )
      return undefined;
    // npm puts a copy that suits the asker somewhere above it, or refuses to install.
    return dialect.hoists
      ? undefined
      : under(instance, { ...requirement, supplied: overlaps([range])[0]?.lowest });
  }

  /**
   * The locked copy that the manager would keep for this range. Yarn keeps one only if the range is
   * the same as before. The others take any locked copy that fits.
   */
  private kept(
    { instance, before }: Parent,
    name: string,
    target: string,
    range: string,
  ): Instance | undefined {
    const fitting = (copy: Instance) => copy.name === target && fits(copy.version ?? '', range);
    const old = before?.dependencies.get(name);
    if (!this.project.graph.dialect.locksRanges)
      return old && fitting(old) ? old : this.project.copiesOf(target).find(fitting);
    const earlier = this.source.listingOf(instance.name)?.byVersion.get(before?.version ?? '');
    const isSame =
      earlier?.dependencies.get(name) === range ||
      old?.version === range ||
      this.deep.forced(instance.name, name);
    return old && fitting(old) && isSame ? old : undefined;
  }

  /**
   * Fetching every dependency would take as long as an install. So an indirect dependency that has
   * no peers below it in the lockfile is assumed to have none in other releases. If that is wrong,
   * `--write` finds out when it resolves.
   */
  private isWorthAsking({ release, isDeclared }: Parent, name: string, target: string): boolean {
    const copies = this.project.copiesOf(target);
    if (copies.some((copy) => this.project.locked.of(copy).length > 0)) return true;
    if (release.optionalDependencies.has(name)) return false;
    return isDeclared || copies.length === 0;
  }

  private lockedBelow(parent: Instance, copy: Instance): Requirement[] {
    const { locked } = this.project;
    if (!locked.isDeclared(copy)) return locked.of(copy);
    return locked.of(copy).map((requirement) => ({
      ...requirement,
      shared: [{ parent, copy }, ...(requirement.shared ?? [])],
    }));
  }

  /**
   * One dependency of the parent. `target` is the package's own name, which differs from `name` for
   * an alias.
   */
  private resolve(parent: Parent, name: string, target: string, range: string): Prediction {
    const { updatesDeep } = parent;
    const kept = this.kept(parent, name, target, range);
    const stale = kept ? this.lockedBelow(parent.instance, kept) : [];
    const isOpen = kept
      ? updatesDeep && stale.length > 0
      : this.isWorthAsking(parent, name, target);
    const listing = isOpen ? this.source.listingOf(target) : undefined;
    if (isOpen && !listing)
      this.source.fetchAhead(target, () => this.resolve(parent, name, target, range));
    const raised =
      kept && listing && this.deep.raising(parent.instance, parent.release, name, listing);
    const release = raised?.release ?? (listing && pickIn(listing, range));
    if (!release) return { requirements: stale, updates: [] };

    const instance = createInstance(target, release.version);
    const before =
      kept ?? parent.before?.dependencies.get(name) ?? this.project.copiesOf(target)[0];
    const prediction = this.expand({ instance, release, before, updatesDeep, isDeclared: false });
    if (!kept || kept.version === release.version) return prediction;
    const update = {
      parent: parent.instance.name,
      name,
      version: release.version,
      keys: raised?.keys ?? this.project.graph.dialect.overrideKeys(parent.instance.name, name),
      stale,
    };
    return { requirements: prediction.requirements, updates: [update, ...prediction.updates] };
  }
}
