// What a release that is not installed yet would require, and what a locked one would require once
// packages below it are updated. Dependencies are resolved here as a manager would resolve them, so
// the result is a guess until the manager has done it.
import QuickLRU from 'quick-lru';
import { type Instance, createInstance, offering, peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import { parseSpec, signOf } from '../../ranges/specs';
import { distinct, ensure, keyOf } from '../../text/collections';
import type { Memo } from '../fetching/memo';
import { type Release, pickIn } from '../fetching/releases';
import type { Source } from '../fetching/source';
import type { DeepPackages, Link } from './deep-packages';
import type { LockedProject } from './project';
import { type Requirement, askingOf, sharing, under } from './requirements';
import type { Slot } from './slots';

export interface Prediction {
  requirements: Requirement[];
  /** The places at which a deep update takes effect. */
  updates: Link[];
}

const NOTHING: Prediction = { requirements: [], updates: [] };

/** A search may try thousands of sets of deep updates, and each forecast can take a megabyte. */
const MOST_VARIANTS = 100;

function merged(own: Requirement[], below: Prediction[]): Prediction {
  const seen = new Set<string>();
  const all = [...own, ...below.flatMap(({ requirements }) => requirements)];
  const requirements = all.filter((requirement) => {
    const key = requirement.supplied
      ? keyOf(askingOf(requirement), requirement.supplied)
      : askingOf(requirement);
    return !seen.has(key) && seen.add(key);
  });
  return { requirements, updates: distinct(below.flatMap(({ updates }) => updates)) };
}

const handedUp = (
  { requirements, updates }: Prediction,
  hand: (requirement: Requirement) => Requirement | undefined,
): Prediction => ({ requirements: requirements.flatMap((one) => hand(one) ?? []), updates });

/** A release whose dependencies are being resolved. */
interface Parent {
  instance: Instance;
  release: Release;
  /** The copy that it replaces. */
  before: Instance | undefined;
  /** A workspace depends on it directly. */
  isDeclared: boolean;
}

/** A forecast for one set of deep updates. */
export class Forecast {
  private readonly memo: Memo<string | Instance, Prediction>;
  private readonly variants = new QuickLRU<string, Forecast>({ maxSize: MOST_VARIANTS });

  constructor(
    private readonly project: LockedProject,
    private readonly source: Source,
    private readonly deep: DeepPackages,
    private readonly updates: [Slot, Release][] = [],
  ) {
    this.memo = source.memo();
  }

  /** The forecast with these deep updates. Only those that were asked for lately are kept. */
  with(updates: [Slot, Release][]): Forecast {
    const key = updates.map(([{ order }, { version }]) => keyOf(order, version)).sort();
    const create = () => new Forecast(this.project, this.source, this.deep, updates);
    return ensure(this.variants, key.join(), create);
  }

  /** The release's own peers. Unlike `of`, this needs nothing to be fetched. */
  ownRequirements(name: string, release: Release, asker?: Instance): Requirement[] {
    asker ??= createInstance(name, release.version);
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

  /** For a release that takes the place of `before`, in a workspace unless it is deep. */
  of(name: string, release: Release, before: Instance | undefined, isDeclared = true): Prediction {
    return release.instance
      ? this.ofLocked(release.instance)
      : this.expand(name, { release, before, isDeclared });
  }

  /** For a copy in the lockfile. */
  ofLocked(copy: Instance): Prediction {
    const { locked } = this.project;
    const isAffected = this.updates.some(
      ([{ current }]) => current && locked.above(current).has(copy),
    );
    if (!isAffected || copy.workspace) return { requirements: locked.of(copy), updates: [] };
    return this.memo.get(copy, () => this.gatherLocked(copy), NOTHING);
  }

  private expand(name: string, parent: Omit<Parent, 'instance'>, slot?: Slot): Prediction {
    const { release, before, isDeclared } = parent;
    const key = keyOf(name, release.version, before?.version, isDeclared, slot?.order);
    const work = () => {
      const instance = createInstance(name, release.version);
      instance.peers = release.peers.map((peer) => offering(peer, undefined));
      if (slot) this.deep.updated.set(instance, slot);
      return this.gather({ ...parent, instance });
    };
    // Packages may depend on each other in a circle.
    return this.memo.get(key, work, NOTHING);
  }

  private watched = (asker: Instance, name: string, range: string): Requirement[] =>
    this.project.locked.isWatched(name) ? [sharing(asker, name, range)] : [];

  private gather(parent: Parent): Prediction {
    const { instance, release } = parent;
    const own = this.ownRequirements(instance.name, release, instance);
    const below: Prediction[] = [];
    for (const [name, spec] of [...release.dependencies, ...release.optionalDependencies]) {
      const parsed = parseSpec(this.deep.forced(instance.name, name)?.spec ?? spec);
      if (!parsed) continue;
      const [copy] = parsed.alias ? [] : this.watched(instance, name, parsed.range);
      // A package that has it as a peer too gets the workspace's copy for that.
      if (copy && !own.some((one) => one.name === name)) own.push(copy);
      const prediction = this.resolve(parent, name, parsed.alias ?? name, parsed.range);
      below.push(handedUp(prediction, (requirement) => this.passUp(parent, requirement)));
    }
    return merged(own, below);
  }

  private gatherLocked(instance: Instance): Prediction {
    const chain = () => [instance];
    const own = instance.peers.map((peer): Requirement => ({
      ...peer,
      kind: 'peer',
      asker: instance,
      chain,
    }));
    const below = Array.from(instance.dependencies, ([name, copy]) => {
      if (copy.version) own.push(...this.watched(instance, name, copy.version));
      const prediction = this.updated(instance, copy, copy) ?? this.kept(instance, copy);
      return handedUp(prediction, (requirement) => this.passUpLocked(instance, requirement));
    });
    return merged(own, below);
  }

  /** The deep update that the parent's copy takes, if its range allows it. */
  private updateOf(parent: Instance, copy: Instance): [Slot, Release] | undefined {
    return this.updates.find(
      ([{ current, below = parent.name }, { version }]) =>
        below === parent.name &&
        current?.name === copy.name &&
        current.version === copy.version &&
        this.deep.rangesIn(parent, copy.name).some((range) => fits(version, range)),
    );
  }

  private updated(parent: Instance, copy: Instance, before?: Instance): Prediction | undefined {
    const [slot, release] = this.updateOf(parent, copy) ?? [];
    if (!slot || !release) return undefined;
    const below = this.expand(copy.name, { release, before, isDeclared: false }, slot);
    return {
      requirements: below.requirements.map((one) => ({ ...one, isUpdated: true })),
      updates: [{ slot, parent }, ...below.updates],
    };
  }

  private kept(parent: Instance, copy: Instance): Prediction {
    const prediction = this.ofLocked(copy);
    if (!this.project.locked.isDeclared(copy)) return prediction;
    return handedUp(prediction, (requirement) => ({
      ...requirement,
      shared: [{ parent, copy }, ...(requirement.shared ?? [])],
    }));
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
        : (release.dependencies.get(requirement.name) ??
          release.optionalDependencies.get(requirement.name));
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

  /** The same for a parent in the lockfile, where the copy that it gives is known. */
  private passUpLocked(parent: Instance, requirement: Requirement): Requirement | undefined {
    const { kind, name, range } = requirement;
    if (kind !== 'peer' || requirement.supplied || this.project.locked.passesOn(parent, name))
      return under(parent, requirement);
    const provider = parent.name === name ? parent : parent.dependencies.get(name);
    const update = provider && this.updateOf(parent, provider)?.[1];
    const supplied = update?.version ?? provider?.version;
    if (!supplied || !isRange(range) || fits(supplied, range)) return undefined;
    const isUpdated = requirement.isUpdated || update !== undefined;
    const hasOther = !isUpdated && fits(requirement.provider?.version ?? '', range);
    if (hasOther || (requirement.isUpdated && this.project.graph.dialect.hoists)) return undefined;
    return under(parent, { ...requirement, supplied, provider, isUpdated });
  }

  /**
   * The locked copy that the manager would keep for this range. Yarn keeps one only if the range is
   * the same as before. The others take any locked copy that fits.
   */
  private lockedFor(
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
   * no peers below it in the lockfile is assumed to have none in other releases, unless it is pinned,
   * as the parts of one project are. If that is wrong, `--write` finds out when it resolves.
   */
  private isWorthAsking({ release, isDeclared }: Parent, name: string, target: string): boolean {
    const copies = this.project.copiesOf(target);
    if (copies.some((copy) => this.project.locked.of(copy).length > 0)) return true;
    if (release.optionalDependencies.has(name)) return false;
    return (
      isDeclared || copies.length === 0 || signOf(release.dependencies.get(name) ?? '*') === ''
    );
  }

  /**
   * One dependency of the parent. `target` is the package's own name, which differs from `name` for
   * an alias.
   */
  private resolve(parent: Parent, name: string, target: string, range: string): Prediction {
    const { instance } = parent;
    const locked = this.lockedFor(parent, name, target, range);
    if (locked) return this.updated(instance, locked, locked) ?? this.kept(instance, locked);
    if (!this.isWorthAsking(parent, name, target)) return NOTHING;

    const listing = this.source.listingOf(target);
    if (!listing) this.source.fetchAhead(target, () => this.resolve(parent, name, target, range));
    const release = listing && pickIn(listing, range);
    if (!release) return NOTHING;
    const before = parent.before?.dependencies.get(name) ?? this.project.copiesOf(target)[0];
    return (
      this.updated(instance, createInstance(target, release.version), before) ??
      this.expand(target, { release, before, isDeclared: false })
    );
  }
}
