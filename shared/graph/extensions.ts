// `packageExtensions`, which pnpm and Yarn write in the same way.
import { fits } from '../ranges/fits';
import { type Fields, fieldsOf } from '../text/collections';
import { splitSpec } from '../text/words';
import type { Manifest } from './manifest';

/** Whether a selector such as "react" or "react@^18" means this package. */
export function selects(selector: string, { name, version = '' }: Manifest): boolean {
  const spec = splitSpec(selector);
  return spec.name === name && (!spec.range || spec.range === '*' || fits(version, spec.range));
}

/** The manifest's fields with the project's package extensions under them. */
export function extended(manifest: Manifest, extensions: Fields): Fields {
  let { fields } = manifest;
  for (const selector of Object.keys(extensions).filter((one) => selects(one, manifest))) {
    for (const [section, entries] of Object.entries(fieldsOf(extensions[selector])))
      fields = { ...fields, [section]: { ...fieldsOf(entries), ...fieldsOf(fields[section]) } };
  }
  return fields;
}
