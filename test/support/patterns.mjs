// A tree of packages, and random patterns for it.
import fc from 'fast-check';

export const FOLDERS = [
  'apps/web',
  'apps/old',
  'apps/.hid',
  'apps/web/e2e',
  'libs/ui',
  'libs/old',
  'libs/ui/test/fixture',
  'tools',
  '.meta/gen',
];

export const folderFiles = Object.fromEntries(
  [...FOLDERS, 'apps/web/node_modules/dep'].map((folder, index) => [
    `${folder}/package.json`,
    { name: `w${index}`, version: '1.0.0' },
  ]),
);

const first = fc.constantFrom(
  'apps',
  'libs',
  '*',
  '**',
  '{apps,libs}',
  './apps',
  '.meta',
  '@(apps|tools)',
  '{apps/web,libs}',
);
const later = fc.constantFrom(
  '*',
  '**',
  'web',
  'old',
  '!(old)',
  '@(old|ui)',
  '.*',
  '[ou]*',
  'w?b',
  'test',
);
const pattern = fc
  .tuple(first, fc.array(later, { maxLength: 2 }))
  .map((parts) => parts.flat().join('/'));

export const patternLists = fc
  .tuple(
    pattern,
    fc.array(
      fc.oneof(
        pattern,
        pattern.map((one) => `!${one}`),
      ),
      { maxLength: 2 },
    ),
  )
  .map((parts) => parts.flat());
