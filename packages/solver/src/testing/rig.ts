import type { IntVar, Model } from '@tutti-cp/concert';
import { type Engine, Outcome } from '../engine/engine.js';
import { FALSE, type Literal, TRUE, opposite } from '../engine/literal.js';
import { Source } from '../engine/trail.js';
import { OverflowError } from '../errors.js';
import { ExtractorTable } from '../extraction/extractor-table.js';
import type { FilterLevel } from '../extraction/extractor.js';
import { Translation } from '../extraction/translation.js';
import type { Registry } from '../registry/registry.js';
import type { Assignment } from './brute-force.js';
import { Fault } from './fault.js';

/** `variable >= bound`, over the engine's variables. */
export type Condition = readonly [variable: number, bound: number];

/** The most decisions in one search for values of the auxiliary variables. */
const MAX_COMPLETION_STEPS = 2 ** 17;

/** A model in an engine of its own, which the checks drive by hand and which learns nothing. */
export class Rig {
  readonly model: Model;
  readonly translation: Translation;
  readonly engine: Engine;
  /** False if the model failed before any decision. */
  readonly isOpen: boolean;
  private readonly declared: readonly (readonly number[])[];
  private steps: number = 0;

  constructor(model: Model, registry: Registry, level: FilterLevel | undefined) {
    this.model = model;
    this.declared = model.variables.map(({ domain }: IntVar): number[] => [...domain]);
    this.translation = new Translation({
      model,
      registry,
      extractors: new ExtractorTable(registry),
      filterLevel: (): FilterLevel | undefined => level,
    });
    this.engine = this.translation.engine;
    Array.from(this.translation.update());
    const limit = this.translation.width.doubt([]);
    if (limit !== undefined)
      throw new OverflowError(`brute force cannot judge this model: ${limit}`);
    this.isOpen = this.propagate();
  }

  contains(variable: IntVar, value: number): boolean {
    const binding = this.translation.bindingOf(variable);
    if (typeof binding !== 'number') return binding.contains(value);
    if (value !== 0 && value !== 1) return false;
    return !this.engine.store.isFalse(value === 1 ? binding : opposite(binding));
  }

  values(variable: IntVar): number[] {
    return this.declared[variable.index].filter((value: number): boolean =>
      this.contains(variable, value),
    );
  }

  atLeast(variable: IntVar, bound: number): Literal {
    const binding = this.translation.bindingOf(variable);
    if (typeof binding !== 'number') return binding.atLeast(bound);
    if (bound === 1) return binding;
    return bound < 1 ? TRUE : FALSE;
  }

  /** The literal for a value that a variable which is not fixed still has. */
  equals(variable: IntVar, value: number): Literal {
    const binding = this.translation.bindingOf(variable);
    if (typeof binding !== 'number') return binding.equals(value);
    return value === 1 ? binding : opposite(binding);
  }

  conditionOf(literal: Literal): Condition {
    const { literals } = this.engine;
    return [literals.variable(literal), literals.bound(literal)];
  }

  /** The bounds that give a variable a value. */
  fixing(variable: IntVar, value: number): Condition[] {
    const literals = [this.atLeast(variable, value), opposite(this.atLeast(variable, value + 1))];
    return literals.map((literal: Literal): Condition => this.conditionOf(literal));
  }

  fixingAll(assignment: Assignment): Condition[] {
    return this.model.variables.flatMap((variable: IntVar): Condition[] =>
      this.fixing(variable, assignment[variable.index]),
    );
  }

  isFalse([variable, bound]: Condition): boolean {
    return this.engine.store.max(variable) < bound;
  }

  /** Opens a level in which all the conditions hold, and returns whether it survives propagation. */
  assume(conditions: readonly Condition[]): boolean {
    return this.decide(conditions) && this.propagate();
  }

  /** Begins to propagate the conditions, and undoes them after some pauses, as a stopped search does. */
  abandon(conditions: readonly Condition[], pauses: number): void {
    const { engine } = this;
    const level = engine.trail.level;
    engine.clock.pauseAt(-Infinity);
    if (this.decide(conditions)) {
      for (let left = pauses; engine.propagate() === Outcome.Paused && left > 0;) left--;
    }
    engine.clock.pauseAt(Infinity);
    engine.backtrack(level);
  }

  /** Returns false on a failure. */
  propagate(): boolean {
    let outcome: Outcome;
    do outcome = this.engine.propagate();
    while (outcome === Outcome.Paused);
    if (outcome === Outcome.Overflow) throw new Fault('propagation does not come to an end');
    return outcome === Outcome.Fixpoint;
  }

  /** Runs `action` under the conditions unless they fail, and then undoes them. */
  under(conditions: readonly Condition[], action: () => boolean): boolean {
    const level = this.engine.trail.level;
    const result = this.assume(conditions) && action();
    this.engine.backtrack(level);
    return result;
  }

  /** Whether all the engine's open variables can be given values without a failure. */
  canComplete(): boolean {
    this.steps = 0;
    return this.complete(0);
  }

  /** A condition in terms of the model's variables, where it is about one. */
  describe([signed, bound]: Condition): string {
    const { equalities } = this.engine;
    const inner = signed & ~1;
    const isUpper = signed !== inner;
    const limit = isUpper ? 0 - bound : bound;
    if (inner === 0) return limit === 0 ? 'true' : 'false';
    for (const variable of this.model.variables) {
      const view = this.translation.bindingOf(variable);
      if (typeof view === 'number') continue;
      if ((view.variable & ~1) === inner) {
        const isLower = view.variable === signed;
        const value = view.outer(isLower ? bound : 0 - bound);
        return `${variable.toString()} ${isLower ? '>=' : '<='} ${value}`;
      }
      for (const value of variable.domain) {
        const literal = equalities.find(view.variable, view.inner(value));
        if ((literal & ~1) !== inner) continue;
        return `${variable.toString()} ${literal === signed ? '=' : '!='} ${value}`;
      }
    }
    return `auxiliary${inner >> 1} ${isUpper ? '<=' : '>='} ${limit}`;
  }

  private complete(first: number): boolean {
    const { store, trail } = this.engine;
    let variable = first;
    while (variable < trail.variableCount && store.isFixed(variable)) variable += 2;
    if (variable === trail.variableCount) return true;
    if (++this.steps > MAX_COMPLETION_STEPS) {
      throw new Fault('the auxiliary variables have too many values to search');
    }
    const middle = Math.floor((store.min(variable) + store.max(variable)) / 2);
    const rest = (): boolean => this.complete(variable);
    return (
      this.under([[variable ^ 1, 0 - middle]], rest) || this.under([[variable, middle + 1]], rest)
    );
  }

  private decide(conditions: readonly Condition[]): boolean {
    const { engine } = this;
    engine.openLevel();
    return conditions.every(([variable, bound]: Condition): boolean =>
      engine.trail.raise(variable, bound, Source.Decision, 0),
    );
  }
}
