import type { Subproblem } from '@tutti-cp/solver/orchestration';
import TinyQueue from 'tinyqueue';

/** A subproblem at rest. Its path is JSON text, which takes a third of what an array would. */
export interface Node {
  readonly rank: number;
  readonly path: string;
}

export interface Ticket {
  readonly id: number;
  readonly checksum: number;
}

/** Where nodes go when memory is short. */
export interface Buffers {
  save(nodes: readonly Node[]): Ticket;
  load(ticket: Ticket): Node[];
}

export interface Allowance {
  /** The bytes that nodes may take outside buffers. */
  readonly bytes: number;
  readonly buffers: Buffers;
  /** Told of each buffer that is made or taken back. */
  trace(line: string): void;
}

interface Saved {
  readonly rank: number;
  readonly ticket: Ticket;
}

const BUFFER_BYTES = 1_000_000;
/** What a node takes besides the text of its path. */
const NODE_OVERHEAD = 72;
/** The share of the allowance that stays in use after a spill, so that sorting for it is rare. */
const LOW_WATER = 0.7;

/** The subproblems that no worker has, the least rank first. */
export class OpenNodes {
  size: number = 0;
  private held: TinyQueue<Node> = new TinyQueue<Node>([], byRank);
  private heldBytes: number = 0;
  private savedBytes: number = 0;
  /** The buffers, by the least rank in each. */
  private readonly saved: TinyQueue<Saved> = new TinyQueue<Saved>([], byRank);
  private readonly allowance: Allowance | undefined;

  constructor(allowance?: Allowance) {
    this.allowance = allowance;
  }

  push({ path, rank }: Subproblem): void {
    this.size++;
    this.hold({ rank, path: path.join() });
    this.spillIfFull();
  }

  pop(): Subproblem | undefined {
    const first = this.saved.peek();
    const isDue = first !== undefined && first.rank < (this.held.peek()?.rank ?? Infinity);
    if (isDue) this.restore(this.saved.pop() as Saved, this.allowance as Allowance);
    const node = this.held.pop();
    if (node === undefined) return undefined;
    this.size--;
    this.heldBytes -= bytesOf(node);
    this.spillIfFull();
    return { path: JSON.parse(`[${node.path}]`) as number[], rank: node.rank };
  }

  private hold(node: Node): void {
    this.held.push(node);
    this.heldBytes += bytesOf(node);
  }

  private restore({ ticket }: Saved, { buffers, trace }: Allowance): void {
    for (const node of buffers.load(ticket)) {
      this.savedBytes -= bytesOf(node);
      this.hold(node);
    }
    trace(`node buffer ${ticket.id} is read back`);
  }

  /** Moves the nodes that are needed last into buffers. */
  private spillIfFull(): void {
    if (this.allowance === undefined || this.heldBytes <= this.allowance.bytes) return;
    const { bytes, buffers, trace } = this.allowance;
    const capacity = Math.min(BUFFER_BYTES, bytes / 3);
    const nodes = this.held.data.sort(byRank);
    while (this.heldBytes > LOW_WATER * bytes) {
      let first = nodes.length - 1;
      let size = bytesOf(nodes[first]);
      while (first > 0 && size + bytesOf(nodes[first - 1]) <= capacity) {
        size += bytesOf(nodes[--first]);
      }
      const { rank } = nodes[first];
      const ticket = buffers.save(nodes.splice(first));
      this.saved.push({ rank, ticket });
      this.heldBytes -= size;
      this.savedBytes += size;
      const sizes = `${this.heldBytes} bytes of nodes are held, and ${this.savedBytes} put away`;
      trace(`node buffer ${ticket.id} is full: ${sizes}`);
    }
    this.held = new TinyQueue(nodes, byRank);
  }
}

function byRank(first: { readonly rank: number }, second: { readonly rank: number }): number {
  return first.rank - second.rank;
}

function bytesOf({ path }: Node): number {
  return path.length + NODE_OVERHEAD;
}
