import {
  type Constraint,
  type ConstraintKind,
  type IntExpr,
  type IntVar,
  type Model,
  type Operand,
  isVariable,
  kinds,
  scalarProduct,
  variablesOf,
} from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import { type Expansion, linearForm } from './linear-form.js';
import { conjunctsOf, nodesUnder } from './parts.js';

/**
 * What follows from the values of some decision variables without any search: the variables that
 * equations define, and the constraints that can then be evaluated.
 */
export class Definitions {
  readonly model: Model;
  /** Each defined variable with its meaning, after those that the meaning refers to. */
  readonly meanings: Map<IntVar, Operand> = new Map();
  /** The constraints over known variables, besides the definitions. */
  readonly checkable: Constraint[] = [];
  /** The constraints that only the engine can judge. */
  readonly open: Constraint[] = [];
  readonly expand: Expansion = (variable: IntVar): Operand | undefined =>
    this.meanings.get(variable);
  private readonly known: Uint8Array;

  private constructor(model: Model, decisions: readonly IntVar[]) {
    this.model = model;
    this.known = new Uint8Array(model.variables.length);
    for (const { index } of decisions) this.known[index] = 1;
    for (const variable of model.variables) {
      const { min, max } = variable.domain;
      if (min === max && !this.isKnown(variable)) this.define(variable, min);
    }
  }

  static *of(model: Model, decisions: readonly IntVar[]): Work<Definitions> {
    const definitions = new Definitions(model, decisions);
    yield* definitions.sort(conjunctsOf(model));
    return definitions;
  }

  /** Whether the decision variables settle the whole model. */
  get isComplete(): boolean {
    return this.open.length === 0 && !this.known.includes(0);
  }

  isKnown(variable: IntVar): boolean {
    return this.known[variable.index] === 1;
  }

  *determines(expression: IntExpr): Work<boolean> {
    return (yield* nodesUnder(expression)).every((node: IntExpr): boolean =>
      isVariable(node) ? this.isKnown(node) : !looksBeyondArguments(node),
    );
  }

  private define(variable: IntVar, meaning: Operand): void {
    this.meanings.set(variable, meaning);
    this.known[variable.index] = 1;
  }

  private *sort(conjuncts: readonly Constraint[]): Work {
    const waiting = new Map<IntVar, Pending[]>();
    const all: Pending[] = [];
    for (const constraint of conjuncts) {
      const nodes = yield* nodesUnder(constraint);
      if (nodes.some(looksBeyondArguments)) {
        this.open.push(constraint);
        continue;
      }
      const unknown = nodes
        .filter(isVariable)
        .filter((each: IntVar): boolean => !this.isKnown(each));
      const pending = { constraint, unknown, missing: unknown.length, isDefinition: false };
      all.push(pending);
      for (const variable of unknown) {
        if (waiting.get(variable)?.push(pending) === undefined) waiting.set(variable, [pending]);
      }
    }
    const ready = all.filter(({ missing }: Pending): boolean => missing === 1);
    for (const pending of ready) {
      yield 16 * pending.unknown.length;
      const variable = pending.unknown.find((each: IntVar): boolean => !this.isKnown(each));
      const meaning = variable && solveFor(variable, pending.constraint);
      if (variable === undefined || meaning === undefined) continue;
      this.define(variable, meaning);
      pending.isDefinition = true;
      for (const other of waiting.get(variable) ?? []) if (--other.missing === 1) ready.push(other);
    }
    for (const { constraint, missing, isDefinition } of all) {
      if (!isDefinition) (missing === 0 ? this.checkable : this.open).push(constraint);
    }
  }
}

interface Pending {
  readonly constraint: Constraint;
  readonly unknown: readonly IntVar[];
  missing: number;
  isDefinition: boolean;
}

/** A predicate that takes the model may depend on variables that it does not mention. */
function looksBeyondArguments({ kind }: IntExpr): boolean {
  return (kind as Partial<ConstraintKind>).holds?.length === 3;
}

function solveFor(variable: IntVar, constraint: Constraint): Operand | undefined {
  const isEquation =
    kinds.iff.matches(constraint) ||
    (kinds.compare.matches(constraint) && constraint.args.relation === 'eq');
  if (!isEquation) return undefined;
  const { left, right } = constraint.args as { left: Operand; right: Operand };
  const { terms, constant } = linearForm(left, right);
  const factor = terms.get(variable) ?? 0;
  terms.delete(variable);
  if (Math.abs(factor) !== 1 || variablesOf(terms.keys()).includes(variable)) return undefined;
  const coefficients = [...terms.values(), constant].map(
    (each: number): number => 0 - factor * each,
  );
  if (!coefficients.every(Number.isSafeInteger)) return undefined;
  return scalarProduct(coefficients, [...terms.keys(), 1]);
}
