/** In hexadecimal. The module is loaded here, because most installs never need it. */
export function sha256(content: string | Buffer): string {
  const { createHash } = require('node:crypto') as typeof import('node:crypto');
  return createHash('sha256').update(content).digest('hex');
}
