import type {
  Brancher,
  Decision,
  Literal,
  Priority,
  Propagator,
  ReversibleInt,
  Store,
  View,
} from '@tutti-cp/solver';

/** Two arrays that are to be each other's inverse. */
export type Sides = readonly [readonly View[], readonly View[]];

/**
 * Half of `guard → inverse`, for arrays with too many pairs for a literal each: a fixed `f[i] = j`
 * fixes `invf[j] = i`. As a brancher it pairs open entries, as search alone would try each taken one.
 */
export class Channel implements Propagator, Brancher {
  readonly priority: Priority = 'immediate';
  private readonly from: readonly View[];
  private readonly to: readonly View[];
  private readonly guard: Literal;
  /** On each side, the entries before this one are fixed. */
  private readonly firstFrom: ReversibleInt;
  private readonly firstTo: ReversibleInt;

  constructor(store: Store, [from, to]: Sides, guard: Literal) {
    this.from = from;
    this.to = to;
    this.guard = guard;
    this.firstFrom = store.reversibleInt(0);
    this.firstTo = store.reversibleInt(0);
  }

  post(store: Store): void {
    for (const [i, view] of this.from.entries()) store.onFixed(view.variable, i);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    for (let i = 0; i < this.from.length; i++) this.advise(store, i);
    return !store.failed;
  }

  advise(store: Store, i: number): boolean {
    const { variable } = this.from[i];
    const partner = store.isFixed(variable) ? this.to[this.from[i].min()] : undefined;
    if (partner === undefined || !store.isTrue(this.guard)) return false;
    const cause = store.reason().isTrue(this.guard).equal(variable, store.min(variable)).done();
    store.setMin(partner.variable, Math.ceil(partner.inner(i)) + 0, cause);
    store.setMax(partner.variable, Math.floor(partner.inner(i)) + 0, cause);
    return false;
  }

  decide(store: Store, decision: Decision): boolean {
    const { from, to } = this;
    const i = firstOpen(from, this.firstFrom);
    if (i === from.length || !store.isTrue(this.guard)) return false;
    const first = firstOpen(to, this.firstTo);
    let j = first;
    while (j < to.length && !(from[i].contains(j) && to[j].contains(i))) j++;
    store.shouldPause((j - first) >> 2);
    return j < to.length && decision.equal(from[i].variable, from[i].inner(j));
  }
}

/** Moves the cursor past the fixed views, and returns where it stops. */
function firstOpen(views: readonly View[], cursor: ReversibleInt): number {
  let at = cursor.getValue();
  while (at < views.length && views[at].isFixed()) at++;
  cursor.setValue(at);
  return at;
}
