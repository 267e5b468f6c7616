import type { Remainder, Subproblem } from '@tutti-cp/solver/orchestration';
import { type Allowance, OpenNodes } from '../open-nodes/open-nodes.js';
import { type Order, type WorkReport, subproblemsOf } from '../messaging/protocol.js';

/** With many open nodes a worker gets several at once, since most are quickly done. */
const MAX_HANDFUL = 64;
const NODES_PER_HANDFUL = 16;

interface Hand {
  assigned: Subproblem[];
  /** What is left of the first, if that is known. */
  remainder: Remainder | undefined;
  isAsked: boolean;
}

/**
 * The books of one search tree. Each part of it that is not finished is either an open node or in one
 * worker's hands, so the tree is done exactly when both are empty.
 */
export class Tree {
  /** False once a goal has dropped alternatives. */
  isComplete: boolean = true;
  private isRefuted: boolean = false;
  private readonly open: OpenNodes;
  private readonly hands: Map<number, Hand> = new Map();
  private readonly send: (worker: number, order: Order) => void;

  constructor(send: (worker: number, order: Order) => void, allowance: Allowance | undefined) {
    this.send = send;
    this.open = new OpenNodes(allowance);
    this.open.push({ path: [], rank: 0 });
  }

  get isDone(): boolean {
    const isIdle = ({ assigned }: Hand): boolean => assigned.length === 0;
    return this.isRefuted || (this.open.size === 0 && [...this.hands.values()].every(isIdle));
  }

  join(worker: number): void {
    this.hands.set(worker, { assigned: [], remainder: undefined, isAsked: false });
  }

  /** Takes back what the worker had not finished at its last report. */
  leave(worker: number): void {
    const { assigned = [], remainder } = this.hands.get(worker) ?? {};
    this.hands.delete(worker);
    if (remainder !== undefined)
      assigned.splice(0, 1, ...subproblemsOf(remainder, assigned[0].rank));
    for (const subproblem of assigned) this.open.push(subproblem);
  }

  record(worker: number, { finished, parts, remainder, isComplete, isRefuted }: WorkReport): void {
    const hand = this.hands.get(worker);
    if (hand === undefined) return;
    this.isComplete &&= isComplete;
    this.isRefuted ||= isRefuted;
    for (const part of parts) this.open.push(part);
    hand.assigned.splice(0, finished);
    if (finished > 0 || remainder !== undefined) hand.remainder = remainder;
    if (parts.length > 0 || hand.assigned.length === 0) hand.isAsked = false;
  }

  /** Gives open nodes to idle workers, and if there are too few, asks the busy ones for more. */
  balance(): void {
    const { open, hands } = this;
    let isShort = false;
    for (const [worker, hand] of hands) {
      if (hand.assigned.length > 0) continue;
      const share = Math.ceil(open.size / (NODES_PER_HANDFUL * hands.size));
      while (hand.assigned.length < Math.min(share, MAX_HANDFUL)) {
        hand.assigned.push(open.pop() as Subproblem);
      }
      if (share === 0) isShort = true;
      else this.send(worker, { type: 'explore', subproblems: hand.assigned });
    }
    if (!isShort) return;
    for (const [worker, hand] of hands) {
      if (hand.assigned.length === 0 || hand.isAsked) continue;
      hand.isAsked = true;
      this.send(worker, { type: 'split' });
    }
  }
}
