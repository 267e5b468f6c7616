import type { Constraint, IntExpr, Operand } from '../expression.js';
import type { Fleet } from '../graph/routes.js';
import type { ArgsOf } from '../kind.js';
import * as kinds from '../kinds/index.js';
import type { Objective } from '../model.js';
import { type IntVar, isVariable } from '../variable.js';
import { ArcCosts } from './arc-costs.js';
import { type Affine, LinearForm } from './linear-form.js';
import type { Row } from './rows.js';
import { Separation, type Split, type Used } from './separation.js';
import type { Structure } from './structure.js';
import { type Work, once } from './work.js';

/** A constraint on successors. */
export type TourConstraint = Constraint & { readonly args: ArgsOf<typeof kinds.circuit> };

export function isTour(node: IntExpr): node is TourConstraint {
  const { kind } = node;
  return kind === kinds.circuit || kind === kinds.subCircuit || kind === kinds.routes;
}

/** `separable + rest`, where the first is what the arcs cost. It is the cost, or else at most 0. */
export interface TourSum extends Split {
  readonly source: Constraint | Objective;
  readonly costs: ArcCosts;
  /** For a budget, the most that the arcs may cost by the limits of the rest. */
  readonly limit: number;
  /** Whether it is exactly the cost, or exactly 0. */
  readonly isEquation: boolean;
  /** Whether it prices the arcs of at least half the nodes. */
  readonly isBroad: boolean;
}

/** Each sum has a full matrix, so a larger tour has none, and no tour more budgets than this. */
const MAX_NODES = 5000;
const MAX_BUDGETS = 2;

/** The successors of a `circuit`, `subCircuit` or `routes`, and the sums over its arcs. */
export class Tour {
  readonly constraint: TourConstraint;
  readonly fleet: Fleet | undefined;
  /** The variables of the successors that are affine in one. */
  readonly variables: readonly IntVar[];
  /** The successors, if each is a constant or is affine in a variable of its own. */
  readonly places: readonly Affine[] | undefined;
  private readonly structure: Structure;
  private readonly usedByCost: Used = new Set();
  private readonly next: readonly (Affine | undefined)[];

  constructor(structure: Structure, constraint: TourConstraint) {
    const next = constraint.args.next.map((each: Operand): Affine | undefined =>
      isVariable(each) ? { variable: each, scale: 1, offset: 0 } : LinearForm.of(each).asAffine(),
    );
    this.structure = structure;
    this.constraint = constraint;
    this.fleet = kinds.routes.matches(constraint) ? constraint.args : undefined;
    this.next = next;
    this.variables = next.flatMap((each: Affine | undefined): IntVar | [] => each?.variable ?? []);
    const isPlain =
      !next.includes(undefined) && new Set(this.variables).size === this.variables.length;
    this.places = isPlain ? (next as Affine[]) : undefined;
  }

  /** What follows from the successors. */
  readonly separation: () => Work<Separation> = once(this.separate.bind(this));

  /** The first objective, negated if it is to be maximised. */
  readonly cost: () => Work<TourSum | undefined> = once(this.findCost.bind(this));

  /** The first comparisons that limit a broad sum over arcs. */
  readonly budgets: () => Work<TourSum[]> = once(this.findBudgets.bind(this));

  /** The distances that the model implies: those in its objective, or else those in a budget. */
  *distances(): Work<ArcCosts | undefined> {
    const tellsOrder = (sum: TourSum | undefined): boolean =>
      sum?.isBroad === true && !sum.costs.ignoresOrder;
    const cost = yield* this.cost();
    return tellsOrder(cost) ? cost?.costs : (yield* this.budgets()).find(tellsOrder)?.costs;
  }

  private *separate(): Work<Separation> {
    return yield* Separation.of(yield* this.structure.definitionsFrom(this.variables));
  }

  private *findCost(): Work<TourSum | undefined> {
    const { objective, cost } = this.structure;
    if (objective === undefined || this.next.length > MAX_NODES) return undefined;
    const split = yield* (yield* this.separation()).split(LinearForm.of(cost), this.usedByCost);
    return split.functions.size > 0 ? yield* this.price(split, objective, true) : undefined;
  }

  private *findBudgets(): Work<TourSum[]> {
    const budgets: TourSum[] = [];
    if (this.next.length > MAX_NODES) return budgets;
    const separation = yield* this.separation();
    const { statements, defining } = separation.definitions;
    const used: Used = new Set((yield* this.cost())?.isBroad ? this.usedByCost : []);
    const isLong = ({ form, relation }: Row): boolean =>
      relation !== 'ne' && this.isBroad(form.terms.size);
    // Where nodes may be left out, a total can be both a part of the cost and a limit on the choice.
    const named: Used = this.constraint.kind === kinds.subCircuit ? new Set() : used;
    const isNewTotal = (term: IntExpr): boolean => separation.isTotal(term) && !named.has(term);
    // A short row can limit a total that several equations add up.
    const short = statements.rows.filter(
      (row: Row): boolean => row.relation === 'le' && !isLong(row),
    );
    for (const row of [...statements.rows.filter(isLong), ...short]) {
      const { source, form, relation } = row;
      const name = defining.get(source);
      if (budgets.length === MAX_BUDGETS) break;
      if (
        used.has(source) ||
        (name && used.has(name)) ||
        !(isLong(row) || [...form.terms.keys()].some(isNewTotal))
      )
        continue;
      const split = yield* separation.splitRow(row);
      const budget =
        this.isBroad(split.functions.size) && (yield* this.price(split, source, relation === 'eq'));
      if (!budget) continue;
      budgets.push(budget);
      named.add(name);
    }
    return budgets;
  }

  private isBroad(count: number): boolean {
    return 2 * count >= this.next.length;
  }

  private *price(
    split: Split,
    source: TourSum['source'],
    isEquation: boolean,
  ): Work<TourSum | undefined> {
    const separation = yield* this.separation();
    const { statements } = separation.definitions;
    const count = this.next.length;
    const matrix = new Float64Array(count * count);
    const priced = new Set<IntVar | undefined>([undefined]);
    for (const [node, successor] of this.next.entries()) {
      if (successor === undefined) continue;
      const { variable } = successor;
      // Successors may share a variable, whose terms count once.
      const form = priced.has(variable) ? undefined : split.functions.get(variable as IntVar);
      const values = statements.preimages(successor, count);
      const row = separation.tabulate(form ?? new LinearForm(), variable, values);
      if (row === undefined) return undefined;
      for (let to = 0; to < count; to++) if (Number.isNaN(values[to])) row[to] = NaN;
      matrix.set(row, node * count);
      priced.add(variable);
      yield 16 + (count >> 1);
    }
    const costs = yield* ArcCosts.of(count, matrix, split.constant);
    const limit = 0 - statements.least(split.rest);
    const isBroad = this.isBroad(split.functions.size);
    return costs && { ...split, source, costs, limit, isEquation, isBroad };
  }
}
