// The isolated linkers give each package a folder in a store, with a link to each of its
// dependencies and peers beside it.
import { type Folder, type Instance, type Shelf, peerNamed } from '../graph/graph';

/** The folder of a package whose links are the edges that the lockfile gives it. */
export class StoreFolder implements Folder, Shelf {
  readonly modules: Shelf = this;

  constructor(
    readonly content: Instance,
    readonly above: Folder | undefined,
  ) {}

  get(name: string): Folder | undefined {
    const { content } = this;
    const edge = content.dependencies.get(name) ?? peerNamed(content, name)?.offered;
    return edge ? edge.folder : name === content.name ? this : undefined;
  }
}
