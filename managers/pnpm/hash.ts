// The checksum that pnpm takes of a lone pnpmfile.
import { readFileSync } from 'node:fs';

function digestOf(algorithm: string, path: string): Buffer {
  // Loaded here, because most commands never need it.
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash(algorithm).update(readFileSync(path, 'utf8').replaceAll('\r\n', '\n')).digest();
}

/** pnpm 10 and later. */
export const checksumOf = (path: string): string =>
  `sha256-${digestOf('sha256', path).toString('base64')}`;

/** pnpm 9: MD5, in base 32. */
export function oldChecksumOf(path: string): string {
  const bits = Array.from(digestOf('md5', path), (byte) => byte.toString(2).padStart(8, '0')).join(
    '',
  );
  return bits.replace(/.{1,5}/g, (group) =>
    'abcdefghijklmnopqrstuvwxyz234567'.charAt(parseInt(group.padEnd(5, '0'), 2)),
  );
}
