import { OpenTurns, type Rank } from './order.js';
import { type Region, isSpent } from './region.js';
import { Signature } from './signature.js';
import { type Fork, Turn } from './turn.js';

/** With this many turns waiting, the search goes on depth-first, which needs no more memory. */
const MAX_OPEN_TURNS = 1_000_000;

/** A choice point on the current path. `Side` is what the driver needs to go on from one side. */
export interface Frame<Side> {
  /** The engine's level just before it. */
  readonly level: number;
  readonly left: Side;
  readonly right: Side;
  readonly label: unknown;
  readonly region: Region | undefined;
  /** False if its right side must follow its left at once. */
  readonly mayWait: boolean;
  /** The side that the path takes. */
  turn: Turn;
  /** Whether the right side is to follow as soon as the left is done. */
  isOpen: boolean;
}

/**
 * Decides where a goal search goes next. Under an order other than depth-first, the right side of a
 * choice point waits in a queue. Labels, limits and selectors speak of "the latest choice point", so
 * their parts of the tree stay depth-first.
 */
export class ChoicePoints<Side> {
  /** Whether an alternative has been dropped. */
  hasDropped: boolean = false;
  private readonly frames: Frame<Side>[] = [];
  private openCount: number = 0;
  /** The turns that lead on to the node being returned to, the next one last. */
  private script: Turn[] = [];
  private readonly waiting: OpenTurns = new OpenTurns();
  private readonly rank: Rank | undefined;

  constructor(rank: Rank | undefined) {
    this.rank = rank;
  }

  get depth(): number {
    return this.frames.length;
  }

  get lastTurn(): Turn | undefined {
    return this.frames.at(-1)?.turn;
  }

  /** While the goals are being run again, the turn that is due at the next choice point. */
  get scripted(): Turn | undefined {
    return this.script.at(-1);
  }

  /** Adds a choice point. Returns it if its `turn` is to be taken now, and else the node is to be left. */
  open(point: Omit<Frame<Side>, 'turn' | 'isOpen'>, fork: Fork): Frame<Side> | undefined {
    const { rank, waiting } = this;
    const previous = this.lastTurn;
    const scripted = this.script.pop()?.after(previous);
    const { level, left, right, label, region, mayWait } = point;
    const turn = scripted ?? new Turn(previous, false, fork);
    const frame = { level, left, right, label, region, mayWait, turn, isOpen: false };
    this.frames.push(frame);
    if (scripted !== undefined) return frame;

    if (rank === undefined || !mayWait || this.openCount > 0 || waiting.size >= MAX_OPEN_TURNS) {
      frame.isOpen = true;
      this.openCount++;
      return frame;
    }
    const other = new Turn(previous, true, fork);
    const ownRank = rank(turn);
    const isOvertaken = waiting.leastRank < ownRank;
    waiting.push(other, rank(other));
    if (!isOvertaken) return frame;
    waiting.push(turn, ownRank);
    return undefined;
  }

  /** The choice point to go on from, with its `turn` set; nothing if the tree is done. */
  next(label: unknown): Frame<Side> | undefined {
    const frames = this.frames;
    while (this.openCount > 0) {
      const frame = frames[frames.length - 1];
      if (frame.isOpen) {
        frame.isOpen = false;
        this.openCount--;
        if ((label === undefined || frame.label === label) && !isSpent(frame.region, false)) {
          const left = frame.turn;
          frame.turn = new Turn(left.previous, true, left);
          // The right side of a selector runs the left again, even if another worker has done better.
          if (left.signature === Signature.Selector) frame.turn.objective = left.objective;
          return frame;
        }
        this.hasDropped = true;
      }
      frames.pop();
    }
    let turn = label === undefined ? this.waiting.pop() : undefined;
    if (turn === undefined) return undefined;

    for (; turn.previous !== undefined && frames[turn.depth - 1]?.turn !== turn.previous;) {
      this.script.push(turn);
      turn = turn.previous;
    }
    frames.length = turn.depth + 1;
    frames[turn.depth].turn = turn;
    return frames[turn.depth];
  }

  /** Takes out the open turn that is nearest to the root or first in the order, if it may go. */
  giveAway(
    mayGo: (turn: Turn) => boolean,
  ): { readonly turn: Turn; readonly rank: number } | undefined {
    const { waiting } = this;
    const next = waiting.peek();
    if (next !== undefined) {
      const rank = waiting.leastRank;
      return mayGo(next) ? { turn: waiting.pop() as Turn, rank } : undefined;
    }
    const frame = this.frames.find(({ isOpen }: Frame<Side>): boolean => isOpen);
    if (frame === undefined || !frame.mayWait) return undefined;
    const turn = new Turn(frame.turn.previous, true, frame.turn);
    if (!mayGo(turn)) return undefined;
    frame.isOpen = false;
    this.openCount--;
    return { turn, rank: turn.depth };
  }

  /** Drops the alternatives of all but the first `depth` choice points; true if there were any. */
  cut(depth: number): boolean {
    const before = this.openCount;
    for (let i = depth; i < this.frames.length; i++) {
      if (this.frames[i].isOpen) this.openCount--;
      this.frames[i].isOpen = false;
    }
    return this.openCount < before;
  }

  /** Has the next choice points take the turns that led from the current depth to `last`. */
  replay(last: Turn | undefined): void {
    for (let turn = last; turn !== undefined && turn.depth >= this.depth; turn = turn.previous) {
      this.script.push(turn);
    }
  }
}
