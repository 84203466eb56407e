// A Rush repository lists its projects in rush.json, and installs them from common/temp.
import { join } from 'node:path';
import { readJsonFields } from '../../shared/io/json';
import { type Fields, fieldsOf, stringOf } from '../../shared/text/collections';
import { normalizePattern } from '../../shared/text/globs';

export interface Rush {
  folders: string[];
  manager: string;
  /** Its pnpm settings, under pnpm's own names. */
  settings: Fields;
}

export function readRush(root: string): Rush | undefined {
  const fields = readJsonFields(join(root, 'rush.json'));
  if (!fields) return undefined;
  const projects = Array.isArray(fields.projects) ? fields.projects : [];
  const pnpm = readJsonFields(join(root, 'common/config/rush/pnpm-config.json')) ?? {};
  return {
    folders: projects
      .flatMap((one) => stringOf(fieldsOf(one).projectFolder) ?? [])
      .map(normalizePattern),
    manager: ['npm', 'yarn'].find((name) => fields[`${name}Version`]) ?? 'pnpm',
    settings: {
      overrides: pnpm.globalOverrides,
      packageExtensions: pnpm.globalPackageExtensions,
      peerDependencyRules: pnpm.globalPeerDependencyRules,
    },
  };
}
