import type { Domain } from '@tutti-cp/concert';
import type { Builder } from './builder.js';
import type { Engine } from './engine.js';
import { Constant } from './literal.js';
import { Listener, type Trail } from './trail.js';
import { Entry } from './value-index.js';

/** The widest domain that gets a table of equalities when the first is asked for. */
const MAX_TABLE_ON_DEMAND = 1024;
/** The widest that gets one when all its equalities are asked for. */
const MAX_TABLE = 2 ** 20;

/**
 * Makes the literals `variable = value`.
 *
 * A new one is always open, and so would have been at every earlier level. It can therefore be made
 * at any point of the search, and stays for as long as its variable does.
 */
export class ValueBuilder {
  private readonly engine: Engine;
  private readonly trail: Trail;
  private readonly builder: Builder;

  constructor(engine: Engine, builder: Builder) {
    this.engine = engine;
    this.trail = engine.trail;
    this.builder = builder;
  }

  hasIndex(variable: number): boolean {
    return (this.trail.listeners[variable] & Listener.Values) !== 0;
  }

  equals(variable: number, value: number): number {
    const { equalities, literals } = this.engine;
    const { lower, permanent } = this.trail;
    const least = permanent[variable];
    const greatest = 0 - permanent[variable ^ 1];
    if (value < least || value > greatest || !Number.isInteger(value)) return Constant.False;
    const known = equalities.find(variable, value);
    if (known !== Entry.None) return known;
    if (!this.hasIndex(variable)) {
      if (value === least) return literals.atLeast(variable ^ 1, 0 - value);
      if (value === greatest) return literals.atLeast(variable, value);
    }
    if (equalities.isInGap(variable, value)) return Constant.False;

    const min = lower[variable];
    const max = 0 - lower[variable ^ 1];
    if (value < min || value > max || min === max) {
      this.builder.dependOnBranch();
      return value === min ? Constant.True : Constant.False;
    }
    this.index(variable, MAX_TABLE_ON_DEMAND);
    const literal = this.builder.allocate(0, 1);
    equalities.link(variable, value, literal);
    return literal;
  }

  /** Prepares for a literal for each value, and returns false if the bounds' literals will do. */
  layOut(variable: number): boolean {
    const { store } = this.engine;
    const permanent = this.trail.permanent;
    if (store.isFixed(variable) || 0 - permanent[variable ^ 1] - permanent[variable] < 2)
      return false;
    this.index(variable, MAX_TABLE);
    return true;
  }

  /** Gives each value of the variable its literal. */
  encode(variable: number): void {
    if (!this.layOut(variable)) return;
    const { store } = this.engine;
    const positive = variable & ~1;
    const max = store.max(positive);
    for (let value = store.min(positive); value <= max; value = store.nextValue(positive, value)) {
      this.equals(positive, value);
    }
  }

  /** Makes `literal` equivalent to `variable = value`, by using it for that where possible. */
  bind(variable: number, value: number, literal: number): void {
    const { equalities, store } = this.engine;
    const canAdopt =
      this.trail.level === 0 &&
      literal >= 0 &&
      !store.isFixed(literal) &&
      store.max(variable) - store.min(variable) > 1 &&
      store.contains(variable, value) &&
      equalities.find(variable, value) === Entry.None;
    if (canAdopt) {
      this.index(variable, MAX_TABLE_ON_DEMAND);
      equalities.link(variable, value, literal);
    } else if (store.isFalse(literal) && this.trail.level === 0) {
      store.remove(variable, value);
    } else {
      const own = this.equals(variable, value);
      this.builder.addClause([own ^ 1, literal]);
      this.builder.addClause([own, literal ^ 1]);
    }
  }

  /** At level 0, removes a value that has no literal and lies between the bounds. */
  punch(variable: number, value: number): void {
    this.index(variable, MAX_TABLE_ON_DEMAND);
    this.engine.equalities.index.set(variable, value, Constant.False);
  }

  /** Removes the values that a new variable's domain lacks. */
  declareGaps(variable: number, domain: Domain): void {
    const { equalities, literals } = this.engine;
    const ranges = domain.ranges;
    this.index(variable, Math.min(MAX_TABLE, 256 + 8 * domain.size, 256 + 64 * ranges.length));
    const sparse = equalities.index.sparseOf(variable);
    if (sparse !== undefined) sparse.domain = domain;
    for (let i = 1; i < ranges.length; i++) {
      const first = ranges[i - 1][1] + 1;
      const next = ranges[i][0];
      if (sparse === undefined) {
        for (let value = first; value < next; value++) this.punch(variable, value);
      } else {
        this.builder.addClause([
          literals.atLeast(variable, first) ^ 1,
          literals.atLeast(variable, next),
        ]);
      }
    }
  }

  private index(variable: number, maxTable: number): void {
    if (this.hasIndex(variable)) return;
    const { permanent, listeners } = this.trail;
    const min = permanent[variable & ~1];
    const max = 0 - permanent[variable | 1];
    if (max - min < maxTable) this.engine.equalities.index.addTable(variable, min, max);
    else this.engine.equalities.index.addSparse(variable);
    listeners[variable] |= Listener.Values;
    listeners[variable ^ 1] |= Listener.Values;
  }
}
