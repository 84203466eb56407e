// Which Bun the project runs.
import { askVersion } from '../../shared/io/ask';
import { fits } from '../../shared/ranges/fits';

/**
 * Bun 1.2 and 1.3 have no `bun dedupe`, and ignore an override that is nested under a parent. What
 * works on them works on every release, so it is also the answer where Bun does not say.
 */
export const isBefore14 = (root: string): boolean => !fits(askVersion('bun', root) ?? '', '>=1.4');
