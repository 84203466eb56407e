// Generated projects, with the kinds of ranges, overrides and catalogs that real ones have, and one
// edit to each.
import fc from 'fast-check';

const NAMES = ['leaf', 'twig', 'bud'];
const VERSIONS = ['1.0.0', '1.1.0', '2.0.0'];

export const UNTIDY_PACKAGES = {
  ...Object.fromEntries(NAMES.flatMap((name) => VERSIONS.map((one) => [`${name}@${one}`, {}]))),
  'tree@1.0.0': { dependencies: { leaf: '^1.0.0', twig: '1.0.0' } },
  'fresh@1.0.0': {},
};

const FILES = ['package.json', 'libs/ui/package.json', 'libs/web/package.json'];
const name = fc.constantFrom(...NAMES);
const range = fc.constantFrom('1.0.0', '^1.0.0', '~1.0.0', '1.1.0', '>=1.0.0', '^2.0.0');
const spec = fc.oneof(
  { weight: 3, arbitrary: range },
  { weight: 2, arbitrary: fc.constantFrom('catalog:', 'catalog:old', 'latest', 'npm:bud@^1.0.0') },
);
const declaration = fc.record({
  file: fc.constantFrom(...FILES),
  section: fc.constantFrom(
    ...['dependencies', 'dependencies', 'devDependencies'],
    ...['optionalDependencies', 'peerDependencies'],
  ),
  name,
  spec,
});
const override = fc.record({
  name,
  form: fc.constantFrom('plain', 'plain', 'nested', 'ranged', 'glob'),
  value: fc.oneof(range, fc.constantFrom('folder', 'link', 'catalog:')),
  place: fc.constantFrom(0, 1, 2),
});

const worlds = fc.record({
  declarations: fc.array(declaration, { minLength: 3, maxLength: 7 }),
  overrides: fc.array(override, { maxLength: 3 }),
  catalog: fc.tuple(range, range, range),
  edit: fc.oneof(
    { weight: 3, arbitrary: fc.record({ kind: fc.constant('range'), spec }) },
    fc.record({ kind: fc.constant('declare'), declaration }),
    fc.record({ kind: fc.constant('override'), override }),
    fc.record({ kind: fc.constant('catalog'), catalog: fc.tuple(range, range, range) }),
    {
      weight: 4,
      arbitrary: fc.record({
        kind: fc.constantFrom('remove', 'unoverride', 'release', 'build', 'workspace', 'absent'),
      }),
    },
  ),
});

export const sampleWorlds = (seed, numRuns) => fc.sample(worlds, { seed, numRuns });

export function edited(world) {
  const { edit, declarations, overrides } = world;
  const [first, ...rest] = declarations;
  const changes = {
    range: { declarations: [...rest, { ...first, spec: edit.spec }] },
    declare: { declarations: [...declarations, edit.declaration] },
    remove: { declarations: rest },
    absent: {
      declarations: [
        ...declarations,
        { ...first, section: 'dependencies', name: 'fresh', spec: '1.0.0' },
      ],
    },
    override: { overrides: [...overrides, edit.override] },
    unoverride: { overrides: overrides.slice(1) },
    catalog: { catalog: edit.catalog },
  };
  return { ...world, ...(changes[edit.kind] ?? { [edit.kind]: true }) };
}

function put(object, [key, ...below], value) {
  if (below.length === 0) return void (object[key] = value);
  if (typeof object[key] !== 'object') object[key] = object[key] ? { '.': object[key] } : {};
  put(object[key], below, value);
}

/** Where an override stands, and its keys there, as the manager spells them. */
function keysOf(family, { name, form, place }) {
  const flat = (nested) =>
    ({
      plain: name,
      nested,
      ranged: `${name}@^1.0.0`,
      glob: family === 'bun' ? `**/${name}` : name,
    })[form];
  if (family === 'yarn') return ['manifest', 'resolutions', flat(`tree/${name}`)];
  if (family === 'pnpm') {
    const places = [
      ['workspace', 'overrides'],
      ['manifest', 'pnpm', 'overrides'],
      ['manifest', 'resolutions'],
    ];
    return [...places[place], flat(`tree>${name}`)];
  }
  if (family === 'bun' && place === 2) return ['manifest', 'resolutions', flat(`tree/${name}`)];
  return ['manifest', 'overrides', ...(form === 'nested' ? ['tree', name] : [flat()])];
}

/** The world's files, by path. A manager without catalogs gets their ranges written out. */
export function filesOf(world, { family, hasCatalogs }) {
  const catalog = Object.fromEntries(NAMES.map((one, index) => [one, world.catalog[index]]));
  const old = Object.fromEntries(NAMES.map((one) => [one, '1.0.0']));
  const specOf = (one, text) =>
    hasCatalogs ? text : ({ 'catalog:': catalog[one], 'catalog:old': old[one] }[text] ?? text);
  const version = world.release ? '1.1.0' : '1.0.0';
  const sibling = `${family === 'pnpm' ? 'workspace:' : ''}^${version}`;
  const manifest = { name: 'root', workspaces: ['libs/**'], dependencies: { tree: '1.0.0' } };
  const workspace = { packages: ['libs/**'] };
  const files = {
    'package.json': manifest,
    'libs/ui/package.json': { name: 'ui', version },
    'libs/web/package.json': { name: 'web', dependencies: { ui: sibling } },
    ...(world.build && { 'libs/ui/dist/package.json': { type: 'module' } }),
    ...(world.workspace && {
      'libs/new/package.json': { name: 'new', dependencies: { tree: '1.0.0' } },
    }),
    ...Object.fromEntries(
      NAMES.map((one) => [`vendor/${one}/package.json`, { name: one, version: '1.5.0' }]),
    ),
    ...(family === 'pnpm' && { 'pnpm-workspace.yaml': workspace }),
  };
  for (const { file, section, name, spec } of world.declarations) {
    const isPeer = section === 'peerDependencies';
    put(files[file], [section, name], isPeer && !/^\W*\d/.test(spec) ? '*' : specOf(name, spec));
  }
  for (const one of world.overrides) {
    const [where, ...keys] = keysOf(family, one);
    const protocol = one.value === 'link' && family === 'pnpm' ? 'link' : 'file';
    const isPath = ['folder', 'link'].includes(one.value);
    const value = isPath ? `${protocol}:./vendor/${one.name}` : specOf(one.name, one.value);
    put({ manifest, workspace }[where], keys, value);
  }
  if (hasCatalogs)
    Object.assign(family === 'pnpm' ? workspace : manifest, { catalog, catalogs: { old } });
  return files;
}
