/** The settings that a verdict depends on, and that a flag or an `updateConfig` hook may change. */
export const LIVE_SETTINGS = [
  'catalogs',
  'gitBranchLockfile',
  'hoist',
  'hoistPattern',
  'lockfileDir',
  'mergeGitBranchLockfiles',
  'mergeGitBranchLockfilesBranchPattern',
  'nodeLinker',
  'packageExtensions',
  'peerDependencyRules',
  'publicHoistPattern',
  'resolvePeersFromWorkspaceRoot',
  'shamefullyHoist',
  'sharedWorkspaceLockfile',
];
