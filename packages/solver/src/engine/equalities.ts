import { Lists } from './lists.js';
import { Constant } from './literal.js';
import type { Scheduler } from './scheduler.js';
import { Listener, Source, type Trail } from './trail.js';
import { Entry, Row, type SparseValues, ValueIndex } from './value-index.js';

/** One meaning of a 0/1 variable. It has several where variables share their equalities. */
const enum Meaning {
  Variable = 0,
  Value = 1,
  Literal = 2,
  Width = 3,
}

/** `literal` is true exactly when `variable`, which is no negation, has `value`. */
export interface Equality {
  readonly variable: number;
  readonly value: number;
  readonly literal: number;
}

/** Keeps the 0/1 variables that stand for `variable = value` in step with the variable's bounds. */
export class Equalities {
  readonly index: ValueIndex = new ValueIndex();
  private readonly meanings: Lists = new Lists(Meaning.Width);
  private readonly trail: Trail;
  private readonly scheduler: Scheduler;

  constructor(trail: Trail, scheduler: Scheduler) {
    this.trail = trail;
    this.scheduler = scheduler;
  }

  /** The literal of `variable = value`, or `Entry.None`. */
  find(variable: number, value: number): number {
    const hasIndex = (this.trail.listeners[variable] & Listener.Values) !== 0;
    return hasIndex ? this.index.get(variable, value) : Entry.None;
  }

  /** Whether the value has a literal, and that is false. */
  isRemoved(variable: number, value: number): boolean {
    const literal = this.find(variable, value);
    return literal >= 0 && this.trail.lower[literal ^ 1] >= (literal & 1);
  }

  /** Whether the value is missing from the declared domain of a variable with a sparse index. */
  isInGap(variable: number, value: number): boolean {
    if ((this.trail.listeners[variable] & Listener.Values) === 0) return false;
    const domain = this.index.sparseOf(variable)?.domain;
    return domain !== undefined && !domain.has((variable & 1) === 0 ? value : 0 - value);
  }

  /** The next value after `value` that is not in a gap of the declared domain. */
  afterGap(variable: number, value: number): number {
    const domain = this.index.sparseOf(variable)?.domain;
    if (domain === undefined) return value + 1;
    const ranges = domain.ranges;
    const isNegated = (variable & 1) === 1;
    let low = 0;
    let high = ranges.length;
    const end = (position: number): number =>
      isNegated ? 0 - ranges[ranges.length - 1 - position][0] : ranges[position][1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (end(middle) <= value) low = middle + 1;
      else high = middle;
    }
    if (low === ranges.length) return value + 1;
    return Math.max(value + 1, isNegated ? 0 - ranges[ranges.length - 1 - low][1] : ranges[low][0]);
  }

  /** The number of values in the domain of a variable that is not a negation. */
  count(variable: number): number {
    const { lower, listeners } = this.trail;
    const min = lower[variable];
    const max = 0 - lower[variable ^ 1];
    let count = max - min + 1;
    if ((listeners[variable] & Listener.Values) === 0) return count;

    const sparse = this.index.sparseOf(variable);
    if (sparse === undefined) {
      const { directory, table } = this.index;
      const row = ValueIndex.rowOf(variable);
      const first = directory[row + Row.Start] + (min - directory[row + Row.Min]);
      for (let cell = first + count - 1; cell >= first; cell--) {
        const literal = table[cell];
        if (literal >= 0 && lower[literal ^ 1] >= (literal & 1)) count--;
      }
      return count;
    }
    if (sparse.domain !== undefined) {
      count = 0;
      for (const [low, high] of sparse.domain.ranges) {
        count += Math.max(0, Math.min(high, max) - Math.max(low, min) + 1);
      }
    }
    const end = sparse.position(max + 1);
    for (let position = sparse.position(min); position < end; position++) {
      const literal = sparse.literals[position];
      if (lower[literal ^ 1] >= (literal & 1)) count--;
    }
    return count;
  }

  /** Ties an open 0/1 literal to a value within the bounds of an unfixed, indexed variable. */
  link(variable: number, value: number, literal: number): void {
    const { meanings, trail } = this;
    this.index.set(variable, value, literal);
    meanings.ensure((literal >> 1) + 1);
    const entry = meanings.append(literal >> 1);
    meanings.data[entry + Meaning.Variable] = variable & ~1;
    meanings.data[entry + Meaning.Value] = (variable & 1) === 0 ? value : 0 - value;
    meanings.data[entry + Meaning.Literal] = literal;
    trail.listeners[literal] |= Listener.Equality;
    trail.listeners[literal ^ 1] |= Listener.Equality;
  }

  /** Drops the equalities of a variable that is being retracted, and returns their literals. */
  unlinkAll(variable: number): number[] {
    const literals = this.index
      .remove(variable)
      .filter((literal: number): boolean => literal > Constant.True);
    for (const literal of literals) this.meanings.dropLast(literal >> 1);
    return literals;
  }

  /** The variable that a 0/1 variable is an equality of; for any other, the variable itself. */
  subjectOf(variable: number): number {
    if ((this.trail.listeners[variable] & Listener.Equality) === 0) return variable;
    const { meanings } = this;
    const entry = meanings.start(variable >> 1);
    return entry < meanings.end(variable >> 1) ? meanings.data[entry + Meaning.Variable] : variable;
  }

  /** The equalities that a 0/1 variable, or its negation, stands for. */
  meaningsOf(variable: number): Equality[] {
    if ((this.trail.listeners[variable] & Listener.Equality) === 0) return [];
    const { meanings } = this;
    const found: Equality[] = [];
    const end = meanings.end(variable >> 1);
    for (let entry = meanings.start(variable >> 1); entry < end; entry += Meaning.Width) {
      found.push({
        variable: meanings.data[entry + Meaning.Variable],
        value: meanings.data[entry + Meaning.Value],
        literal: meanings.data[entry + Meaning.Literal],
      });
    }
    return found;
  }

  /** Whether one of the two variables is an equality of the other. */
  areLinked(first: number, second: number): boolean {
    const isOf = (literal: number, subject: number): boolean =>
      this.meaningsOf(literal).some(
        ({ variable }: Equality): boolean => variable === (subject & ~1),
      );
    return isOf(first, second) || isOf(second, first);
  }

  /** Acts on a 0/1 variable that has just been fixed, making `literal` true. */
  propagateLiteral(literal: number): boolean {
    const { meanings, trail } = this;
    const data = meanings.data;
    const end = meanings.end(literal >> 1);
    for (let entry = meanings.start(literal >> 1); entry < end; entry += Meaning.Width) {
      const variable = data[entry + Meaning.Variable];
      const value = data[entry + Meaning.Value];
      if (data[entry + Meaning.Literal] === literal) {
        if (!this.fix(variable, value, literal)) return false;
        continue;
      }
      const min = trail.lower[variable];
      if (value < min) continue;
      const max = 0 - trail.lower[variable ^ 1];
      if (value > max) continue;
      if (value === min) {
        if (!this.skipHoles(variable)) return false;
      } else if (value === max) {
        if (!this.skipHoles(variable ^ 1)) return false;
      } else if (!this.scheduler.notifyHole(variable, value)) {
        return false;
      }
    }
    return true;
  }

  /** Sets both bounds of a variable whose equality `literal` is true. */
  fix(variable: number, value: number, literal: number): boolean {
    const origin = (literal << Source.Bits) | Source.Implication;
    return (
      this.trail.raise(variable, value, origin, ~literal & 1) &&
      this.trail.raise(variable ^ 1, 0 - value, origin, ~literal & 1)
    );
  }

  /** Acts on a rise of the lower bound of an indexed variable. */
  propagateBound(variable: number, old: number, bound: number): boolean {
    const trail = this.trail;
    const lower = trail.lower;
    const { directory, table } = this.index;
    const row = (variable >> 1) << Row.Shift;
    let literal: number;
    if (directory[row + Row.Size] === Row.Sparse) {
      if (!this.removeSparse(variable, old, bound)) return false;
      literal = this.index.get(variable, bound);
    } else {
      const origin = (variable << Source.Bits) | Source.Implication;
      const step = 1 - ((variable & 1) << 1);
      let cell = directory[row + Row.Start] + (Math.imul(step, old) - directory[row + Row.Min]);
      for (let value = old; value < bound; value++, cell += step) {
        const passed = table[cell];
        if (passed < 0 || lower[passed ^ 1] >= (passed & 1)) continue;
        if (!trail.raise(passed ^ 1, passed & 1, origin, value + 1)) return false;
      }
      literal = table[cell];
    }

    // If the bound has moved again, the later event does the rest.
    if (literal < 0 || lower[variable] !== bound) return true;
    if (lower[literal ^ 1] >= (literal & 1)) return this.skipHoles(variable);
    if (lower[variable ^ 1] !== 0 - bound) return true;
    return trail.raise(literal, ~literal & 1, (variable << Source.Bits) | Source.Fixed, bound);
  }

  /** Raises the lower bound of an indexed variable to the first value that is not removed. */
  skipHoles(variable: number): boolean {
    const lower = this.trail.lower;
    const { directory, table } = this.index;
    const row = (variable >> 1) << Row.Shift;
    const min = lower[variable];
    const max = 0 - lower[variable ^ 1];
    let value = min;
    if (directory[row + Row.Size] === Row.Sparse) {
      while (value <= max && this.isRemoved(variable, value)) value++;
    } else {
      const step = 1 - ((variable & 1) << 1);
      let cell = directory[row + Row.Start] + (Math.imul(step, min) - directory[row + Row.Min]);
      for (; value <= max; value++, cell += step) {
        const literal = table[cell];
        if (literal < 0 || lower[literal ^ 1] < (literal & 1)) break;
      }
    }
    return this.trail.raise(variable, value, Source.Holes, min);
  }

  private removeSparse(variable: number, old: number, bound: number): boolean {
    const sparse = this.index.sparseOf(variable) as SparseValues;
    const { values, literals } = sparse;
    const origin = (variable << Source.Bits) | Source.Implication;
    const isNegated = (variable & 1) === 1;
    const last = isNegated ? 0 - old : bound - 1;
    let position = sparse.position(isNegated ? 1 - bound : old);
    for (; position < values.length && values[position] <= last; position++) {
      const literal = literals[position];
      const passed = isNegated ? 1 - values[position] : values[position] + 1;
      if (!this.trail.raise(literal ^ 1, literal & 1, origin, passed)) return false;
    }
    return true;
  }
}
