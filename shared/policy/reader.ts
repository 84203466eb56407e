// Checks a JSON file's shape while reading it, so that every complaint has a line and a column.
import type { Node } from 'jsonc-parser';
import { own } from '../text/collections';
import { parseJsonTree } from '../text/json';
import { refusalAt } from '../text/position';
import { suggest } from '../text/similar';

export type Read<T> = (node: Node, what: string) => T;

export class Reader {
  readonly root: Node;

  constructor(
    private readonly file: string,
    private readonly text: string,
  ) {
    this.root = parseJsonTree(file, text);
  }

  refuse(node: Node, message: string): never {
    throw refusalAt(this.file, this.text, node.offset, message);
  }

  string: Read<string> = (node, what) =>
    typeof node.value === 'string' && node.value.trim() !== ''
      ? node.value.trim()
      : this.refuse(node, `${what} must be text in double quotes, and not empty.`);

  boolean: Read<boolean> = (node, what) =>
    typeof node.value === 'boolean'
      ? node.value
      : this.refuse(node, `${what} must be true or false, without quotes.`);

  oneOf<T extends string>(noun: string, words: readonly T[]): Read<T> {
    return (node, what) => {
      if (typeof node.value !== 'string')
        this.refuse(node, `${what} must be one of: ${words.join(', ')}.`);
      const word = node.value;
      return (
        words.find((known) => known === word) ??
        this.refuse(node, `unknown ${noun} "${word}". ${suggest(word, words)}`)
      );
    };
  }

  list<T>(read: Read<T>): Read<T[]> {
    return (node, what) =>
      node.type === 'array'
        ? (node.children ?? []).map((item) => read(item, `an entry of ${what}`))
        : this.refuse(node, `${what} must be a list, in [ ].`);
  }

  /** An object whose keys are all known and none repeated. */
  object<T>(fields: { [K in keyof T]: Read<T[K]> }, noun = 'key'): Read<Partial<T>> {
    return (node, what) => {
      if (node.type !== 'object') this.refuse(node, `${what} must be an object, in { }.`);
      const result: Record<string, unknown> = {};
      for (const { children: [key, value] = [] } of node.children ?? []) {
        if (!key || !value) continue;
        const name = String(key.value);
        const read =
          own<Read<unknown>>(fields, name) ??
          this.refuse(key, `unknown ${noun} "${name}". ${suggest(name, Object.keys(fields))}`);
        if (Object.hasOwn(result, name))
          this.refuse(key, `"${name}" is repeated. Keep one of the two.`);
        result[name] = read(value, `"${name}"`);
      }
      return result as Partial<T>;
    };
  }
}
