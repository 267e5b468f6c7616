import type { Literal, Propagator, Reason, Store } from '@tutti-cp/solver';

/**
 * Value precedence (Law and Lee, CP 2004). No term is the second value up to the earliest that can be
 * the first; and if only that term can be the first before one that is the second, it must.
 */
export class Precedence implements Propagator {
  private readonly isFirst: readonly Literal[];
  private readonly isSecond: readonly Literal[];

  constructor(isFirst: readonly Literal[], isSecond: readonly Literal[]) {
    this.isFirst = isFirst;
    this.isSecond = isSecond;
  }

  post(store: Store): void {
    for (const literal of this.isFirst) store.onFalse(literal);
    for (const literal of this.isSecond) store.onTrue(literal);
  }

  /** The hint of each change is the position of the second value that it is about. */
  propagate(store: Store): boolean {
    const { isFirst, isSecond } = this;
    let earliest = 0;
    for (; earliest < isFirst.length; earliest++) {
      if (!store.setFalse(isSecond[earliest], earliest)) return false;
      if (!store.isFalse(isFirst[earliest])) break;
    }
    for (let later = earliest + 1; later < isFirst.length; later++) {
      if (store.isTrue(isSecond[later])) return store.setTrue(isFirst[earliest], later);
      if (!store.isFalse(isFirst[later])) break;
    }
    return true;
  }

  explain(reason: Reason, position: number): void {
    let hadCandidate = false;
    for (let i = 0; i < position; i++) {
      if (reason.wasFalse(this.isFirst[i])) reason.isFalse(this.isFirst[i]);
      else hadCandidate = true;
    }
    if (hadCandidate) reason.isTrue(this.isSecond[position]);
  }
}
