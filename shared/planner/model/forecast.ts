// What a release that is not installed yet would ask for, by resolving its dependencies as a
// manager would.
import { type Instance, createInstance, label, peerNamed } from '../../graph/graph';
import { fits, isRange } from '../../ranges/fits';
import { overlaps } from '../../ranges/overlap';
import { parseSpec, signOf } from '../../ranges/specs';
import { groupBy, keyOf } from '../../text/collections';
import { type Bump, DeepPackages } from './deep-updates';
import type { Ground } from './project';
import { Known, type Questions } from '../fetching/memo';
import { type Need, askingOf, under } from './requirements';
import { type Release, type Source, pickIn } from '../fetching/releases';

export interface Outlook {
  needs: Need[];
  bumps: Bump[];
}

const NOTHING: Outlook = { needs: [], bumps: [] };

function distinctNeeds(needs: Need[]): Need[] {
  const seen = new Set<string>();
  return needs.filter((need) => {
    const key = need.supplied ? keyOf(askingOf(need), need.supplied) : askingOf(need);
    return !seen.has(key) && seen.add(key);
  });
}

interface Parent {
  instance: Instance;
  release: Release;
  /** The copy that it replaces. */
  before: Instance | undefined;
  refresh: boolean;
  isDeclared: boolean;
}

export class Forecast {
  readonly deep: DeepPackages;
  private readonly source: Source;
  private readonly known: Known<string, Outlook>;

  constructor(
    private readonly ground: Ground,
    readonly questions: Questions,
  ) {
    this.source = questions.source;
    this.known = new Known(questions);
    this.deep = new DeepPackages(ground, this.source);
  }

  /** The release's own peers, which cost no further question to the registry. */
  ownNeeds(name: string, release: Release): Need[] {
    const asker = createInstance(name, release.version);
    const chain = () => [asker];
    return release.peers.flatMap(({ name: peer, range, optional }) => {
      // A peer that is a dependency too falls back to that copy. To npm it is only a dependency.
      const hasOwn = release.dependencies.has(peer);
      if (hasOwn && this.ground.graph.dialect.hoists) return [];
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
  of(name: string, release: Release, before: Instance | undefined): Outlook {
    if (release.instance) return { needs: this.ground.locked.of(release.instance), bumps: [] };
    const instance = createInstance(name, release.version);
    const refresh = release.refreshed === true;
    const outlook = this.expand({ instance, release, before, refresh, isDeclared: true });
    if (!refresh || before?.version !== release.version) return outlook;

    // The manager has no cause to resolve anything else again, so only a bump takes a need away.
    const locked = this.ground.locked.of(before);
    const bumps = [
      ...outlook.bumps,
      ...locked.flatMap((need) => this.deep.providerBump(need) ?? []),
    ];
    const bumped = new Set(bumps.flatMap(({ stale }) => stale.map(askingOf)));
    const staying = locked.filter((need) => !bumped.has(askingOf(need)));
    return { needs: distinctNeeds([...staying, ...outlook.needs]), bumps };
  }

  private expand(parent: Parent): Outlook {
    const { instance, before, refresh, isDeclared } = parent;
    const key = keyOf(label(instance), before?.version, refresh, isDeclared);
    // Packages may depend on each other in a circle.
    return this.known.get(key, () => this.gather(parent), NOTHING);
  }

  private gather(parent: Parent): Outlook {
    const { instance, release, isDeclared } = parent;

    const needs = this.ownNeeds(instance.name, release);
    const bumps: Bump[] = [];
    const passedUp = (some: Need[]) => some.flatMap((need) => this.passUp(parent, need) ?? []);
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
      if (this.ground.locked.isSingleton(name)) needs.push({ ...direct, kind: 'copy' });
      else if (isDeclared && signOf(parsed.range) === '') needs.push({ ...direct, kind: 'pin' });

      const below = this.resolve(parent, name, parsed.alias ?? name, parsed.range);
      needs.push(...passedUp(below.needs));
      bumps.push(...below.bumps.map((bump) => ({ ...bump, stale: passedUp(bump.stale) })));
    }
    return {
      needs: distinctNeeds(needs),
      bumps: groupBy(bumps, (bump) => keyOf(bump.parent, bump.name)).map((same) => ({
        ...same[0],
        stale: distinctNeeds(same.flatMap(({ stale }) => stale)),
      })),
    };
  }

  /** What is left of a need once the parent has given what it can. */
  private passUp({ instance, release }: Parent, need: Need): Need | undefined {
    if (need.kind !== 'peer' || need.supplied || peerNamed(release, need.name))
      return under(instance, need);
    const given =
      instance.name === need.name ? release.version : release.dependencies.get(need.name);
    if (given === undefined)
      return this.ground.graph.dialect.inheritsPeers ? under(instance, need) : undefined;

    const { range = '*' } =
      parseSpec(this.deep.forced(instance.name, need.name)?.spec ?? given) ?? {};
    const { dialect, settings } = this.ground.graph;
    const isRewritten = dialect.overridesPeers && settings.overrides.entries.has(need.name);
    if (
      isRewritten ||
      !isRange(range) ||
      !isRange(need.range) ||
      overlaps([range, need.range]).length > 0
    )
      return undefined;
    // npm puts a copy that suits the asker somewhere above it, or refuses to install.
    return dialect.hoists
      ? undefined
      : under(instance, { ...need, supplied: overlaps([range])[0]?.lowest });
  }

  /** The locked copy that the manager would keep for this range. */
  private kept(
    { instance, before }: Parent,
    name: string,
    target: string,
    range: string,
  ): Instance | undefined {
    const fitting = (copy: Instance) => copy.name === target && fits(copy.version ?? '', range);
    const old = before?.dependencies.get(name);
    if (!this.ground.graph.dialect.locksRanges)
      return old && fitting(old) ? old : this.ground.copiesOf(target).find(fitting);
    const earlier = this.source(instance.name)?.byVersion.get(before?.version ?? '');
    const isSame =
      earlier?.dependencies.get(name) === range ||
      old?.version === range ||
      this.deep.forced(instance.name, name);
    return old && fitting(old) && isSame ? old : undefined;
  }

  /**
   * Asking about every dependency would take as long as an install. An indirect one that has no
   * peers below it in the lockfile is taken to stay so. Installing shows the truth.
   */
  private isWorthAsking({ release, isDeclared }: Parent, name: string, target: string): boolean {
    const copies = this.ground.copiesOf(target);
    if (copies.some((copy) => this.ground.locked.of(copy).length > 0)) return true;
    if (release.optionalDependencies.has(name)) return false;
    return isDeclared || copies.length === 0;
  }

  private lockedBelow(parent: Instance, copy: Instance): Need[] {
    const { locked } = this.ground;
    if (!locked.isDeclared(copy)) return locked.of(copy);
    return locked
      .of(copy)
      .map((need) => ({ ...need, shared: [{ parent, copy }, ...(need.shared ?? [])] }));
  }

  private resolve(parent: Parent, name: string, target: string, range: string): Outlook {
    const { refresh } = parent;
    const kept = this.kept(parent, name, target, range);
    const stale = kept ? this.lockedBelow(parent.instance, kept) : [];
    const isOpen = kept ? refresh && stale.length > 0 : this.isWorthAsking(parent, name, target);
    const listing = isOpen ? this.source(target) : undefined;
    if (isOpen && !listing)
      this.source.lookAhead?.(() => this.resolve(parent, name, target, range));
    const raised =
      kept && listing && this.deep.raising(parent.instance, parent.release, name, listing);
    const release = raised?.release ?? (listing && pickIn(listing, range));
    if (!release) return { needs: stale, bumps: [] };

    const instance = createInstance(target, release.version);
    const before = kept ?? parent.before?.dependencies.get(name) ?? this.ground.copiesOf(target)[0];
    const outlook = this.expand({ instance, release, before, refresh, isDeclared: false });
    if (!kept || kept.version === release.version) return outlook;
    const bump = {
      parent: parent.instance.name,
      name,
      version: release.version,
      keys: raised?.keys ?? this.ground.graph.dialect.overrideKeys(parent.instance.name, name),
      stale,
    };
    return { needs: outlook.needs, bumps: [bump, ...outlook.bumps] };
  }
}
