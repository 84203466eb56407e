// How a file's text differs in a copy: it has no login, and its absolute paths lead into the copy.
import { rewrite } from '../../text/encoding';
import { Secrets } from './secrets';

/** Replaces paths where they start a value or follow a protocol. */
function withPaths(text: string, paths: Map<string, string>): string {
  if (paths.size === 0) return text;
  const options = [...paths.keys()]
    .sort((a, b) => b.length - a.length)
    .map((path) => path.replace(/[^\w/]/g, '\\$&'));
  const pattern = new RegExp(`(?<=[:"' ]|file://)(${options.join('|')})(?![\\w/.-])`, 'g');
  return text.replace(pattern, (path) => paths.get(path) ?? path);
}

export class Disguise {
  private readonly secrets = new Secrets();
  private readonly there = new Map<string, string>();
  private readonly back = new Map<string, string>();

  /** For the manager's environment. */
  readonly variables = this.secrets.variables;

  move(written: string, place: string): void {
    this.there.set(written, place);
    this.back.set(place, written);
  }

  private isPlain = (file: string) => this.there.size === 0 && !Secrets.mayBeIn(file);

  on = (file: string, bytes: Buffer): Buffer =>
    this.isPlain(file)
      ? bytes
      : rewrite(bytes, (text) => withPaths(this.secrets.hide(file, text), this.there));

  off = (file: string, bytes: Buffer): Buffer =>
    this.isPlain(file)
      ? bytes
      : rewrite(bytes, (text) => withPaths(this.secrets.reveal(text), this.back));
}
