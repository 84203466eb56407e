// A frozen install needs the pnpmfile's checksum in the lockfile. pnpm writes it only by resolving
// again, which needs the registry and may move versions, so `init` changes that one line and
// nothing else.
import { join, resolve } from 'node:path';
import { LOCKFILE_LIMIT, readText } from '../../shared/io/files';
import type { Copy } from '../../shared/io/copy/copy';
import { Refusal } from '../../shared/text/errors';
import type { Config } from './config';
import { checksumOf, oldChecksumOf } from './hash';
import { lockfilePaths } from './lockfile-paths';
import { readLock } from './lockfile/read';

const CHECKSUM = /(?<=^[ \t]*"?pnpmfileChecksum"?: "?)[^\s",]+/m;

function withChecksum(text: string, checksum: string): string {
  if (CHECKSUM.test(text)) return text.replace(CHECKSUM, checksum);
  const settingsEnd = [...text.matchAll(/^\t"settings": \{\n(?:\t\t.*\n)*(?=\t\})/gm)].at(-1);
  // pnpm has it last among the settings of v13, and before the patches or the importers in version
  // 9.
  const [earlier, importers] = [
    undefined,
    undefined,
    ...text.matchAll(/^(?:patchedDependencies|importers):/gm),
  ].slice(-2);
  const at = settingsEnd
    ? settingsEnd.index + settingsEnd[0].length
    : ((earlier?.[0].startsWith('patched') ? earlier : importers)?.index ?? text.length);
  return (
    text.slice(0, at) +
    (settingsEnd
      ? `\t\t"pnpmfileChecksum": "${checksum}",\n`
      : `pnpmfileChecksum: ${checksum}\n\n`) +
    text.slice(at)
  );
}

/** `install` runs pnpm on the lockfile alone. */
export async function refreshChecksum(
  copy: Copy,
  config: Config,
  pnpmfile: string | undefined,
  install: (flag: string) => Promise<void>,
): Promise<void> {
  const { root } = config;
  const files = lockfilePaths(config);
  const existing = files.filter((file) => readLock(root, file));

  async function settle(checksums: (string | undefined)[]): Promise<void> {
    const write = () => {
      copy.restore(existing);
      existing.forEach((file, index) =>
        copy.edit(file, (text) => (checksums[index] ? withChecksum(text, checksums[index]) : text)),
      );
    };
    write();
    // This proves that CI will accept the result. It also writes the file out again, in pnpm's own
    // formatting.
    await install('--frozen-lockfile');
    write();
  }

  // pnpm 10.0 to 10.4 count as 9 for their settings, but have the newer checksum.
  const hashes = config.major() === 9 ? [oldChecksumOf, checksumOf] : [checksumOf];
  for (const hash of pnpmfile && existing.length === files.length ? hashes : []) {
    const checksum = hash(resolve(root, pnpmfile ?? ''));
    try {
      return await settle(existing.map(() => checksum));
    } catch (error) {
      // Other pnpmfiles, such as a plugin's, count towards the checksum too. Then only pnpm can
      // work it out.
      if (!(error instanceof Refusal)) throw error;
      copy.restore(existing);
    }
  }
  await install('--no-frozen-lockfile');
  await settle(
    existing.map((file) => CHECKSUM.exec(readText(join(root, file), LOCKFILE_LIMIT) ?? '')?.[0]),
  );
}

/** Leaves the lockfile as pnpm alone writes it. */
export function dropChecksum(copy: Copy, file: string): void {
  copy.edit(file, (text) =>
    text.replace(/^pnpmfileChecksum: .*\n\n?|^\t+"pnpmfileChecksum": .*\n/m, ''),
  );
}
