import { type Literal, opposite } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Store } from '../../engine/store.js';

/**
 * Linear equations modulo 2, kept in reduced row echelon form with an open variable as the pivot of
 * each row that has one (Han and Jiang, CAV 2012). That finds all that the equations imply together.
 * Any such form is as good as another, so nothing is undone on backtracking.
 */
export class ParitySystem implements Propagator {
  readonly priority: Priority = 'normal';
  /** The literal of each column. */
  private readonly literals: Int32Array;
  private readonly words: number;
  /** The rows, as bit sets of `words` words each. */
  private readonly matrix: Int32Array;
  private readonly parities: Uint8Array;
  /** The column that is in this row alone, or -1 while it has none. */
  private readonly pivots: Int32Array;
  private readonly open: Int32Array;
  private readonly ones: Int32Array;

  /** In each equation an odd number of the literals are true. */
  constructor(equations: readonly (readonly Literal[])[]) {
    const columns = new Map<Literal, number>();
    const canonical = (literal: Literal): Literal => Math.min(literal, opposite(literal));
    for (const literal of equations.flat()) {
      if (!columns.has(canonical(literal))) columns.set(canonical(literal), columns.size);
    }
    this.literals = Int32Array.from(columns.keys());
    this.words = (columns.size + 31) >> 5;
    this.matrix = new Int32Array(equations.length * this.words);
    this.parities = new Uint8Array(equations.length).fill(1);
    this.pivots = new Int32Array(equations.length).fill(-1);
    this.open = new Int32Array(this.words);
    this.ones = new Int32Array(this.words);
    for (const [row, literals] of equations.entries()) {
      for (const literal of literals) {
        const column = columns.get(canonical(literal)) as number;
        this.matrix[row * this.words + (column >> 5)] ^= 1 << column;
        if (literal !== canonical(literal)) this.parities[row] ^= 1;
      }
    }
  }

  post(store: Store): void {
    for (const literal of this.literals) {
      store.onTrue(literal);
      store.onFalse(literal);
    }
  }

  propagate(store: Store): boolean {
    const { literals, pivots, open, ones } = this;
    open.fill(0);
    ones.fill(0);
    for (let column = 0; column < literals.length; column++) {
      if (store.isTrue(literals[column])) ones[column >> 5] |= 1 << column;
      else if (!store.isFalse(literals[column])) open[column >> 5] |= 1 << column;
    }
    for (let row = 0; row < pivots.length; row++) {
      const pivot = pivots[row];
      if (pivot < 0 || (open[pivot >> 5] & (1 << pivot)) === 0) this.choosePivot(row);
    }
    for (let row = 0; row < pivots.length; row++) if (!this.settle(store, row)) return false;
    store.shouldPause(this.matrix.length >> 3);
    return true;
  }

  /** Makes an open column of the row its pivot, if it has one. */
  private choosePivot(row: number): void {
    const { matrix, words, open, parities } = this;
    const start = row * words;
    let word = 0;
    while (word < words && (matrix[start + word] & open[word]) === 0) word++;
    if (word === words) return;
    const bit = 31 - Math.clz32(matrix[start + word] & open[word]);
    this.pivots[row] = (word << 5) + bit;
    for (let other = 0; other < parities.length; other++) {
      if (other === row || (matrix[other * words + word] & (1 << bit)) === 0) continue;
      for (let i = 0; i < words; i++) matrix[other * words + i] ^= matrix[start + i];
      parities[other] ^= parities[row];
    }
  }

  /** Sets the pivot of a row that has no other open column, or checks a row that has none. */
  private settle(store: Store, row: number): boolean {
    const { matrix, words, open, ones, literals } = this;
    const pivot = this.pivots[row];
    let isOpen = false;
    let folded = 0;
    for (let word = 0; word < words; word++) {
      const bits = matrix[row * words + word];
      if ((bits & open[word]) !== 0) {
        if (word !== pivot >> 5 || (bits & open[word]) !== 1 << pivot) return true;
        isOpen = true;
      }
      folded ^= bits & ones[word];
    }
    for (let shift = 16; shift > 0; shift >>= 1) folded ^= folded >>> shift;
    const isShort = (folded & 1) !== this.parities[row];
    if (!isOpen && !isShort) return true;

    const reason = store.reason();
    for (let word = 0; word < words; word++) {
      for (let bits = matrix[row * words + word] & ~open[word]; bits !== 0; bits &= bits - 1) {
        const column = (word << 5) + 31 - Math.clz32(bits & -bits);
        if ((ones[word] & (1 << column)) !== 0) reason.isTrue(literals[column]);
        else reason.isFalse(literals[column]);
      }
    }
    if (!isOpen) return store.fail(reason.done());
    return store.setTrue(isShort ? literals[pivot] : opposite(literals[pivot]), reason.done());
  }
}
