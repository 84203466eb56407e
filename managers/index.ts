import { bun } from './bun';
import type { Manager } from './manager';
import { npm } from './npm';
import { pnpm } from './pnpm';
import { yarn } from './yarn';

export const MANAGERS: Manager[] = [pnpm, yarn, npm, bun];
