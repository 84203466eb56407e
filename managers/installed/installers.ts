// The manifests in node_modules are as they were published. These are the settings by which each
// manager reads their peers in another way.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Workspace, topOf } from '../../shared/graph/graph';
import { pinnedManager, toManifest } from '../../shared/graph/manifest';
import { seatOf } from '../../shared/io/seat';
import { readText } from '../../shared/io/files';
import type { Installer } from '../../shared/io/installed';
import { type Fields, fieldsOf } from '../../shared/text/collections';
import { parseYaml } from '../../shared/text/yaml/parse';
import { bunSettings } from '../bun/settings';
import { npmDialect } from '../npm/dialect';
import { rangesIn } from '../npm/overrides';
import { readConfig, settingsOf } from '../pnpm/config';
import { pnpmDialect } from '../pnpm/dialect';
import { Overrides, overridden, peerRuleExceptions } from '../pnpm/overrides';
import { readRush } from './rush';

/** What each manager leaves in node_modules, and then its lockfile. */
const TRACES = [
  ['pnpm', 'node_modules/.modules.yaml'],
  ['yarn', 'node_modules/.yarn-state.yml'],
  ['yarn', 'node_modules/.yarn-integrity'],
  ['bun', 'node_modules/.bun'],
  ['npm', 'node_modules/.package-lock.json'],
  ['pnpm', 'pnpm-lock.yaml'],
  ['yarn', 'yarn.lock'],
  ['bun', 'bun.lock'],
  ['bun', 'bun.lockb'],
] as const;

function pnpmInstaller(root: string, from: string, live?: Fields): Installer {
  const config = readConfig(root, { from, live });
  const overrides = new Overrides(config.get('overrides'));
  return {
    dialect: pnpmDialect(config.workspace !== undefined, config.seat),
    settings: settingsOf(config, undefined),
    extensions: fieldsOf(config.get('packageExtensions')),
    exceptions: peerRuleExceptions(config),
    holdIn: () => (_location, fields, declared) =>
      declared.length > 0 ? overridden(toManifest(fields), declared, overrides) : declared,
  };
}

export function installerOf(root: string, from: string, workspaces: Workspace[]): Installer {
  const rush = readRush(root);
  const manifest = topOf(workspaces)?.manifest.fields ?? {};
  const manager =
    rush?.manager ??
    TRACES.find(([, file]) => existsSync(join(root, file)))?.[0] ??
    pinnedManager(manifest).name ??
    'npm';
  if (manager === 'pnpm') return pnpmInstaller(root, from, rush?.settings);

  // Bun's settings are those of package.json: `overrides` or `resolutions`, and the catalogs.
  const settings = bunSettings(root, manifest);
  const dialect = { ...npmDialect(seatOf(root, from)), manager };
  if (manager === 'npm')
    return { dialect, settings, holdIn: (entries) => rangesIn(entries, manifest, workspaces) };
  const yarnrc = manager === 'yarn' ? readText(join(root, '.yarnrc.yml')) : undefined;
  const extensions = fieldsOf(parseYaml('.yarnrc.yml', yarnrc ?? '').packageExtensions);
  const isBerry = yarnrc !== undefined || existsSync(join(root, 'node_modules/.yarn-state.yml'));
  return {
    dialect: { ...dialect, dedupe: undefined, inheritsPeers: !isBerry },
    settings,
    extensions,
  };
}
