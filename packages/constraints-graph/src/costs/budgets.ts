import { type Constraint, MAX_VALUE, type Objective } from '@tutti-cp/concert';
import { type Extraction, Sum, type View, type Work } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { CostMatrix } from './cost-matrix.js';
import { type ArcTerm, Definitions, type Split } from './definitions.js';
import { LinearForm } from './linear-form.js';
import type { Rows } from './rows.js';

/** What the model says about a tour: that it costs at most `limit`. */
export interface Budget {
  readonly source: Constraint | Objective;
  readonly costs: CostMatrix;
  readonly limit: Sum;
  /** What the tour costs, in the terms of the model. */
  readonly total: LinearForm;
  /** Whether it costs exactly `limit`. */
  readonly isEquation: boolean;
}

/** Each budget has a full matrix, so a tour gets only this many besides its objective. */
const MAX_SIDE_BUDGETS = 2;

/** The budgets of a tour: that of the first objective, if it has one, and then of constraints. */
export function* findBudgets(extraction: Extraction, arcs: Arcs, rows: Rows): Work<Budget[]> {
  const definitions = new Definitions(extraction, arcs, rows);
  const budgets: Budget[] = [];
  const objective = extraction.objectives.at(0);
  if (objective !== undefined) {
    const sign = objective.sense === 'minimize' ? 1 : -1;
    const split = yield* definitions.split(
      new LinearForm().add(1, objective.expression),
      sign,
      true,
    );
    const budget = yield* budgetOf(extraction, arcs, objective, split, true);
    if (budget === undefined) definitions.used.clear();
    else {
      const { variable, scale, offset } = extraction.view(objective.expression);
      budget.limit.add(sign * scale, variable).addConstant(sign * offset);
      budgets.push(budget);
    }
  }

  const most = budgets.length + MAX_SIDE_BUDGETS;
  for (const row of rows.all) {
    if (budgets.length === most) break;
    if (definitions.used.has(row) || 2 * row.form.terms.size < arcs.nodeCount) continue;
    let split = yield* definitions.split(row.form, 1, false);
    // An equation bounds both ways; the way that matters is usually the one with positive costs.
    if (row.isEquation && split.arcTerms.some(({ factor }: ArcTerm): boolean => factor < 0)) {
      split = yield* definitions.split(row.form, -1, false);
    }
    const budget = yield* budgetOf(extraction, arcs, row.source, split, row.isEquation);
    if (budget !== undefined) budgets.push(budget);
  }
  return budgets;
}

/**
 * The limit of the budget, less `discount`. A limit of several variables gets one of its own, which
 * is tied to the tour's cost as well. Otherwise the two could contradict each other through the
 * variables that they share, whose bounds would then creep across their domains.
 */
export function viewOfLimit(extraction: Extraction, budget: Budget, discount: number): View {
  const limit = budget.limit.times(1).addConstant(-discount).normalize(extraction.store);
  const view = extraction.viewOfSum(limit);
  if (limit.variables.length <= 1) return view;
  const { terms, constant } = budget.total;
  const excess = new Sum(constant - discount - view.offset).add(-view.scale, view.variable);
  for (const [term, coefficient] of terms) extraction.sum(term, coefficient, excess);
  if (budget.isEquation) extraction.postEqual(excess, 0);
  else extraction.postAtMost(excess, 0);
  return view;
}

/** The budget `split <= 0` or `split = 0`, if that prices the arcs of at least half the nodes. */
function* budgetOf(
  extraction: Extraction,
  arcs: Arcs,
  source: Budget['source'],
  { arcTerms, arcPart, rest }: Split,
  isEquation: boolean,
): Work<Budget | undefined> {
  const priced = new Set(arcTerms.map(({ node }: ArcTerm): number => node));
  if (2 * priced.size < arcs.nodeCount || !rest.isExact || !arcPart.isExact) return undefined;
  const costs = yield* CostMatrix.of(extraction.store, arcs, arcTerms);
  if (!(costs.magnitude <= MAX_VALUE)) return undefined;
  const limit = new Sum(0 - rest.constant).addConstant(-costs.offset);
  for (const [term, coefficient] of rest.terms) extraction.sum(term, -coefficient, limit);
  return { source, costs, limit, total: arcPart.add(-1, costs.offset), isEquation };
}
