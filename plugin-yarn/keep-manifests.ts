// An install writes every manifest out again from memory: in Yarn's own order, and over whatever
// was saved meanwhile.
import { Workspace } from '@yarnpkg/core';

/** Set for the installs that our commands start. */
export const KEEP_MANIFESTS = 'PEER_POLICY_KEEP_MANIFESTS';

export function keepManifestsIfAsked(): void {
  if (!process.env[KEEP_MANIFESTS]) return;
  // A build script that runs Yarn must not inherit it.
  delete process.env[KEEP_MANIFESTS];
  Workspace.prototype.persistManifest = async () => {};
}
