import { type Operand, kinds } from '@tutti-cp/concert';
import type { Variable } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import type { Result } from '../../extraction/extractor.js';

const enum Rule {
  SquareMin,
  SquareMax,
  RootMin,
  RootMax,
}

/** `root * root = square` on bounds. Neither can be negative. */
class Square implements Propagator {
  readonly priority: Priority = 'fast';
  private readonly root: Variable;
  private readonly square: Variable;

  constructor(root: Variable, square: Variable) {
    this.root = root;
    this.square = square;
  }

  post(store: Store): void {
    store.onBounds(this.root);
    store.onBounds(this.square);
  }

  propagate(store: Store): boolean {
    const { root, square } = this;
    return (
      store.setMin(root, Math.ceil(Math.sqrt(store.min(square))), Rule.RootMin) &&
      store.setMax(root, Math.floor(Math.sqrt(store.max(square))), Rule.RootMax) &&
      store.setMin(square, store.min(root) * store.min(root), Rule.SquareMin) &&
      store.setMax(square, store.max(root) * store.max(root), Rule.SquareMax)
    );
  }

  explain(reason: Reason, rule: Rule, _variable: Variable, bound: number): void {
    const { root, square } = this;
    // The nearest value that the bound rules out, give or take its sign.
    const excluded = bound - 1;
    if (rule === Rule.SquareMin) reason.atLeast(root, Math.ceil(Math.sqrt(bound)));
    else if (rule === Rule.SquareMax) reason.atMost(root, Math.floor(Math.sqrt(0 - bound)));
    else if (rule === Rule.RootMin) reason.atLeast(square, excluded * excluded + 1);
    else reason.atMost(square, excluded * excluded - 1);
  }
}

export function extractSquare(extraction: Extraction, term: Operand, result: Result): Variable {
  const { store } = extraction;
  const root = extraction.variable(kinds.abs.create({ term }));
  const [min, max] = [store.min(root), store.max(root)];
  const square = result.variable(min * min, max * max);
  store.post(new Square(root, square));
  return square;
}
