// pnpm takes a manifest as JSON, YAML or JSON5.
import { sep } from 'node:path';
import { type Manifest, toManifest } from '../../shared/graph/manifest';
import { readText } from '../../shared/io/files';
import { readJsonFields } from '../../shared/io/json';
import { type Fields, fieldsOf } from '../../shared/text/collections';
import { parseJson5 } from '../../shared/text/json5';
import { parseYaml } from '../../shared/text/yaml/parse';
import { MANIFEST_FILES } from './root';

function readFields(path: string): Fields | undefined {
  if (path.endsWith('.json')) return readJsonFields(path);
  const text = readText(path);
  return text === undefined
    ? undefined
    : fieldsOf((path.endsWith('.json5') ? parseJson5 : parseYaml)(path, text));
}

export function readManifestIn(
  folder: string,
): { manifest: Manifest; fileName: string } | undefined {
  for (const fileName of MANIFEST_FILES) {
    const fields = readFields(folder + sep + fileName);
    if (fields) return { manifest: toManifest(fields), fileName };
  }
  return undefined;
}
