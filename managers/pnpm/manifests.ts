// pnpm takes a manifest as JSON, YAML or JSON5.
import type JSON5 from 'json5';
import { sep } from 'node:path';
import { type Manifest, toManifest } from '../../shared/graph/manifest';
import { readText } from '../../shared/io/files';
import { readJsonFields } from '../../shared/io/json';
import { type Fields, fieldsOf } from '../../shared/text/collections';
import { Refusal, messageOf } from '../../shared/text/errors';
import { parseYaml } from '../../shared/text/yaml/parse';
import { MANIFEST_FILES } from './root';

function parseJson5(path: string, text: string): Fields {
  try {
    return fieldsOf((require('json5/lib/parse') as typeof JSON5.parse)(text));
  } catch (error) {
    const { lineNumber = 1, columnNumber = 1 } = error as {
      lineNumber?: number;
      columnNumber?: number;
    };
    throw new Refusal(
      `${path}:${lineNumber}:${columnNumber}: ${messageOf(error).replace(/ at \d+:\d+$/, '')}`,
    );
  }
}

function readFields(path: string): Fields | undefined {
  if (path.endsWith('.json')) return readJsonFields(path);
  const text = readText(path);
  return text === undefined
    ? undefined
    : (path.endsWith('.json5') ? parseJson5 : parseYaml)(path, text);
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
