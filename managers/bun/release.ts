// Which Bun the project runs.
import { join } from 'node:path';
import { pinnedManager } from '../../shared/graph/manifest';
import { askVersion } from '../../shared/io/ask';
import { peekJson } from '../../shared/io/files';
import { fits } from '../../shared/ranges/fits';
import { once } from '../../shared/text/collections';

/**
 * Whether it is 1.2 or 1.3. Undefined if the project pins no release and Bun does not say. Asking
 * starts Bun, so this is called only where the answer matters.
 */
export type IsOld = () => boolean | undefined;

export const isOldIn = (root: string): IsOld =>
  once(() => {
    const { name, version } = pinnedManager(peekJson(join(root, 'package.json')));
    const release = (name === 'bun' && version) || askVersion('bun', root);
    return release ? !fits(release, '>=1.4') : undefined;
  });
