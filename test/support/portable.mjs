// A project's text without its registry's port and its own path, so that another project can use it.

const namesOf = ({ registry, home }) => [
  [new URL(registry.url).host, '<registry>'],
  [home, '<home>'],
];

export const portable = (project, text) =>
  namesOf(project).reduce((result, [own, name]) => result.replaceAll(own, name), text);

export const localised = (project, text) =>
  namesOf(project).reduce((result, [own, name]) => result.replaceAll(name, own), text);

/** Yarn's record of its install is compressed, and differs from one to the next. */
export const portableFiles = (project) =>
  Object.fromEntries(
    Object.entries(project.snapshot())
      .filter(([name]) => !name.endsWith('install-state.gz'))
      .map(([name, text]) => [name, portable(project, text)]),
  );

/** The files that are new or changed, and null for those that are gone. */
export function changesBetween(before, after) {
  const names = Object.keys({ ...before, ...after }).sort();
  const changed = names.filter((name) => before[name] !== after[name]);
  return Object.fromEntries(changed.map((name) => [name, after[name] ?? null]));
}
