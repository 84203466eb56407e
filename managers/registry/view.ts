// A package's document, put together from what a manager's `view` command prints.
import { availableParallelism } from 'node:os';
import pLimit from 'p-limit';
import { runManager } from '../../shared/io/process';
import { failureIn } from '../../shared/io/registry/failure';
import type { Asking } from '../../shared/io/registry/registry';
import { isStable } from '../../shared/ranges/specs';
import { type Fields, distinct, fieldsOf, stringsOf } from '../../shared/text/collections';

/** For every manager that is started to ask. They mostly wait for the network. */
export const fewAtATime = pLimit(Math.max(4, availableParallelism()));

/** Runs the manager's `view` or `info` with these words. */
export type View = (...words: string[]) => Promise<unknown>;

export const viewing =
  (command: string[], cwd: string, { signal, onProgress }: Asking, env = {}): View =>
  (...words) =>
    fewAtATime(async () => {
      const all = [...command, ...words, '--json'];
      const { status, stdout, output } = await runManager(all, { cwd, signal, env });
      if (status !== 0) throw failureIn(output);
      onProgress();
      const start = stdout.search(/^[{["]/m);
      return start < 0 ? undefined : JSON.parse(stdout.slice(start));
    });

/** The latest release, with the lists that are the whole package's. */
export async function overviewOf(name: string, view: View): Promise<Fields> {
  const [overview = {}] = [await view(name)].flat().map(fieldsOf);
  // Bun before 1.5 prints these only when it is asked for them.
  const lists = ['time', 'dist-tags'].map(async (field) => [
    field,
    overview[field] ?? (await view(name, field).catch(() => undefined)),
  ]);
  return { ...overview, ...Object.fromEntries(await Promise.all(lists)) };
}

export const documentOf = (overview: Fields, releases: unknown[]): Fields => ({
  ...overview,
  versions: Object.fromEntries(releases.map(fieldsOf).map((one) => [one.version, one])),
});

/** Some packages have thousands of nightly builds. */
const MOST_PRERELEASES = 50;

/** For a manager that prints one release a call. */
export async function releaseByRelease(name: string, view: View): Promise<Fields> {
  const overview = await overviewOf(name, view);
  // They become arguments of a command.
  const isVersion = (text: string) => /^\d[\w.+-]*$/.test(text);
  const all = stringsOf(overview.versions);
  const versions = distinct([
    ...all.filter(isStable),
    ...all.filter((one) => !isStable(one)).slice(-MOST_PRERELEASES),
    ...stringsOf(Object.values(fieldsOf(overview['dist-tags']))).filter((one) => all.includes(one)),
  ]).filter(isVersion);
  const withoutLists = (release: unknown) => ({ ...fieldsOf(release), versions: [], time: {} });
  const releases = versions.map((version) => view(`${name}@${version}`).then(withoutLists));
  return documentOf(overview, await Promise.all(releases));
}
