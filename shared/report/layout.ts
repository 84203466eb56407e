// The pieces that every text report is made of. All text from packages is made plain here.
import type picocolors from 'picocolors';
import type { Path } from '../graph/path';
import { list, plain } from '../text/words';

export interface Style {
  colors: Pick<typeof picocolors, 'isColorSupported' | 'bold' | 'dim' | 'red' | 'yellow'>;
  /** Cut no list. */
  all: boolean;
}

export function styleFor(
  stream: { isTTY?: boolean },
  all = false,
  { NO_COLOR, FORCE_COLOR, TERM } = process.env,
): Style {
  const forced =
    FORCE_COLOR !== undefined && FORCE_COLOR !== ''
      ? !['0', 'false'].includes(FORCE_COLOR)
      : undefined;
  const coloured = !NO_COLOR && (forced ?? (stream.isTTY === true && TERM !== 'dumb'));
  // Loading picocolors opens process.stdout, which a hook or a JSON report has no need of.
  return { colors: (require('picocolors') as typeof picocolors).createColors(coloured), all };
}

/** Lines under one heading in the margin. */
export const section = ({ colors }: Style, heading: string, lines: string[]): string[] =>
  lines.map((line, index) =>
    `  ${colors.dim((index === 0 ? heading : '').padEnd(8))}${plain(line, heading === 'run' ? 100_000 : undefined)}`.trimEnd(),
  );

export function table(rows: string[][], widest = 48): string[] {
  const cells = rows.map((row) => row.map((cell) => plain(cell, 200)));
  const widths: number[] = [];
  for (const row of cells)
    row.forEach(
      (cell, column) =>
        (widths[column] = Math.max(widths[column] ?? 0, Math.min(cell.length, widest))),
    );
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** The first `limit` items as `render` shows them, and a line that counts the rest. */
export function cut<T>(
  { all }: Style,
  items: T[],
  limit: number,
  render: (shown: T[]) => string[],
): string[] {
  if (all || items.length <= limit + 1) return render(items);
  return [...render(items.slice(0, limit)), `… and ${items.length - limit} more`];
}

export const names = ({ all }: Style, items: string[], limit = 4): string =>
  list(items, all ? Infinity : limit);

/** How a package is reached, if not directly. */
export function via({ all }: Pick<Style, 'all'>, path: Path | undefined): string {
  const through = path?.before?.toArray().map(({ name }) => name) ?? [];
  if (through.length === 0) return '';
  return `via ${(through.length <= (all ? 30 : 3) ? through : [through[0], '…', through.at(-1)]).join(' › ')}`;
}

/** Lists that are only wrapped, never cut, with `--all`. */
export function wrapped(text: string, width = 110): string[] {
  const lines = [''];
  for (const word of text.split(/(?<=,) /)) {
    const last = lines.pop() ?? '';
    lines.push(
      ...(last && last.length + word.length > width
        ? [last, word]
        : [last ? `${last} ${word}` : word]),
    );
  }
  return lines;
}
