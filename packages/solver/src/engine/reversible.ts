import { grown } from './growth.js';

/** The changes to undo on backtracking, other than those of bounds. */
export class History {
  /** Differs between any two stretches of search that have a decision or a backtrack between them. */
  stamp: number = 0;
  /** False at level 0, where nothing is ever undone. */
  isRecording: boolean = false;
  numberCount: number = 0;
  readonly actions: (() => void)[] = [];
  private readonly numbers: ReversibleInt[] = [];
  private oldValues: Float64Array = new Float64Array(64);

  onBacktrack(action: () => void): void {
    if (this.isRecording) this.actions.push(action);
  }

  save(number: ReversibleInt, old: number): void {
    if (!this.isRecording) return;
    const count = this.numberCount++;
    if (count === this.oldValues.length) this.oldValues = grown(this.oldValues, count + 1);
    this.numbers[count] = number;
    this.oldValues[count] = old;
  }

  undo(numberCount: number, actionCount: number): void {
    const { numbers, oldValues, actions } = this;
    for (let i = this.numberCount - 1; i >= numberCount; i--) numbers[i].current = oldValues[i];
    this.numberCount = numberCount;
    while (actions.length > actionCount) (actions.pop() as () => void)();
    this.stamp++;
  }
}

/** An integer, exact up to 2^53, that gets its earlier value back on backtracking. */
export class ReversibleInt {
  /** @internal */
  current: number;
  private stamp: number = -1;
  private readonly history: History;

  /** @internal */
  constructor(history: History, initial: number) {
    this.history = history;
    this.current = initial;
  }

  getValue(): number {
    return this.current;
  }

  setValue(value: number): void {
    const history = this.history;
    if (this.stamp !== history.stamp) {
      this.stamp = history.stamp;
      history.save(this, this.current);
    }
    this.current = value;
  }
}

/** A Boolean or a reference that gets its earlier value back on backtracking. */
export class Reversible<Value> {
  private current: Value;
  private stamp: number = -1;
  private readonly history: History;

  /** @internal */
  constructor(history: History, initial: Value) {
    this.history = history;
    this.current = initial;
  }

  getValue(): Value {
    return this.current;
  }

  setValue(value: Value): void {
    if (this.stamp !== this.history.stamp) {
      const old = this.current;
      this.stamp = this.history.stamp;
      this.history.onBacktrack((): void => void (this.current = old));
    }
    this.current = value;
  }
}

/** A set that gets its earlier members back on backtracking. */
export class ReversibleSet<Member> implements Iterable<Member> {
  private readonly members: Set<Member>;
  private readonly history: History;

  /** @internal */
  constructor(history: History, initial: Iterable<Member>) {
    this.history = history;
    this.members = new Set(initial);
  }

  get size(): number {
    return this.members.size;
  }

  has(member: Member): boolean {
    return this.members.has(member);
  }

  add(member: Member): void {
    if (this.members.has(member)) return;
    this.members.add(member);
    this.history.onBacktrack((): void => void this.members.delete(member));
  }

  /** Returns whether it was a member. A member that comes back does so at the end of the order. */
  delete(member: Member): boolean {
    if (!this.members.delete(member)) return false;
    this.history.onBacktrack((): void => void this.members.add(member));
    return true;
  }

  [Symbol.iterator](): Iterator<Member> {
    return this.members.values();
  }
}
