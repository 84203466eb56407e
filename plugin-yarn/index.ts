// The plugin's wiring. The build wraps it in the factory that Yarn calls, so that Yarn's own
// libraries can be required.
import type { Hooks, Plugin } from '@yarnpkg/core';
import { PeersCommand } from './commands/peers';
import { keepManifestsIfAsked } from './keep-manifests';
import { teachOptional } from './optional';

teachOptional();
keepManifestsIfAsked();

// Yarn loads plugins for every command, so the core is loaded only when an install needs it.
const plugin: Plugin<Hooks> = {
  commands: [PeersCommand],
  hooks: {
    validateProject: async (project) => (await import('./install')).validateProject(project),
    afterAllInstalled: async (project, options) =>
      (await import('./install')).afterAllInstalled(project, options),
  },
};

export default plugin;
