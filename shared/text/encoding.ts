// Between a file's bytes and its text.
import { isAscii, isUtf8 } from 'node:buffer';

/**
 * UTF-16 is told by its mark, or by the zero half of the ASCII character that these files all start
 * with.
 */
function encodingOf({ 0: first, 1: second }: Buffer): 'utf8' | 'utf16le' | 'utf16be' {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf16be' : 'utf8';
}

export function decode(bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  // ASCII needs no decoding, which in a lockfile is most of the time that reading takes.
  if (encoding === 'utf8' && isAscii(bytes)) return bytes.toString('latin1');
  if (encoding !== 'utf16be') return bytes.toString(encoding);
  return Buffer.from(bytes.subarray(0, bytes.length & ~1))
    .swap16()
    .toString('utf16le');
}

export const withoutMark = (text: string) => (text.startsWith('\uFEFF') ? text.slice(1) : text);

const HIGH_BYTES =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const STAND_IN = 0xdc00;

/**
 * Each byte that is not UTF-8 becomes a lone surrogate, which no real text has, so that it can be
 * written back.
 */
function decodeLosslessly(bytes: Buffer): string {
  if (encodingOf(bytes) !== 'utf8' || isUtf8(bytes)) return decode(bytes);
  return bytes.toString('latin1').replace(HIGH_BYTES, (run) => {
    const part = Buffer.from(run, 'latin1');
    return isUtf8(part)
      ? part.toString()
      : String.fromCharCode(...Array.from(part, (byte) => STAND_IN + byte));
  });
}

function encode(text: string, encoding: ReturnType<typeof encodingOf>): Buffer {
  if (encoding !== 'utf8')
    return encoding === 'utf16le'
      ? Buffer.from(text, encoding)
      : Buffer.from(text, 'utf16le').swap16();
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, index) =>
      index % 2 ? Buffer.of(part.charCodeAt(0) - STAND_IN) : Buffer.from(part),
    ),
  );
}

/** A file's text with `\n` for its line ends, and what it takes to write it back. */
function opened(bytes: Buffer): { mark: string; text: string; crlf: boolean } {
  const whole = decodeLosslessly(bytes);
  const rest = withoutMark(whole);
  const crlf = rest.includes('\r\n') && !/(?<!\r)\n/.test(rest);
  const mark = whole.slice(0, whole.length - rest.length);
  return { mark, text: crlf ? rest.replaceAll('\r\n', '\n') : rest, crlf };
}

/**
 * Applies `change` to the text in `bytes`, keeping the encoding, the mark, the line ends and any
 * byte that is no text.
 */
export function rewrite(bytes: Buffer, change: (text: string) => string): Buffer {
  const { mark, text, crlf } = opened(bytes);
  const changed = change(text);
  return encode(mark + (crlf ? changed.replaceAll('\n', '\r\n') : changed), encodingOf(bytes));
}

/** The text that `rewrite` would hand to a change. A file that does not exist has an empty one. */
export const textOf = (bytes: Buffer | undefined): string => (bytes ? opened(bytes).text : '');
