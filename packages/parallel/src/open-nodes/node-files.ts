import { shelfOnDisk } from '#files';
import { SolverError } from '@tutti-cp/solver';
import { deflateSync, inflateSync } from 'fflate';
import type { NodeFileOptions } from '../options.js';
import type { Buffers, Node, Ticket } from './open-nodes.js';
import { type Shelf, shelfInMemory } from './shelf.js';

/** Turns open nodes into buffers and back. What comes back is checked, since a proof rests on it. */
export class NodeFiles implements Buffers {
  private readonly options: NodeFileOptions;
  private readonly shelf: Shelf;
  private count: number = 0;

  constructor(options: NodeFileOptions) {
    const { useDisk, prefix } = options;
    this.options = options;
    this.shelf = useDisk
      ? this.attempt('write', (): Shelf => shelfOnDisk(prefix))
      : shelfInMemory();
    try {
      // A prefix that cannot be used is better known now than an hour into the search.
      this.load(this.save([]));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  save(nodes: readonly Node[]): Ticket {
    const id = this.count++;
    const plain = new TextEncoder().encode(JSON.stringify(nodes));
    const bytes = this.options.useCompression ? deflateSync(plain, { level: 1 }) : plain;
    this.attempt('write', (): void => this.shelf.put(id, bytes));
    return { id, checksum: checksumOf(bytes) };
  }

  load({ id, checksum }: Ticket): Node[] {
    return this.attempt('read', (): Node[] => {
      const bytes = this.shelf.take(id);
      if (checksumOf(bytes) !== checksum) throw new Error('it is not as it was written');
      const plain = this.options.useCompression ? inflateSync(bytes) : bytes;
      return JSON.parse(new TextDecoder().decode(plain)) as Node[];
    });
  }

  close(): void {
    this.shelf.close();
  }

  private attempt<Result>(verb: string, action: () => Result): Result {
    try {
      return action();
    } catch (cause) {
      const subject = `a node file with the prefix "${this.options.prefix}"`;
      throw new SolverError(`cannot ${verb} ${subject}: ${(cause as Error).message}`, { cause });
    }
  }
}

/** FNV-1a. */
function checksumOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], 0x01000193);
  return hash;
}
