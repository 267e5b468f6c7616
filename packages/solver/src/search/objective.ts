import type { Objective } from '@tutti-cp/concert';
import type { Engine } from '../engine/engine.js';
import { TRUE, type Variable, negated } from '../engine/literal.js';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Store } from '../engine/store.js';
import type { Digits } from '../primitives/digits.js';
import type { Sum } from '../primitives/sum.js';
import type { Translation } from '../extraction/translation.js';
import { LinearBound } from '../primitives/linear/linear-bound.js';

/**
 * Requires solutions to be better than the best so far, in lexicographic order of the objectives.
 * It only ever tightens, and lives in a scope, so the clauses that rest on it end with the search.
 *
 * An objective in two digits counts as two. Since a bound on its high digit is loose by up to the
 * base, the first objective then has a bound on its terms as well.
 */
export class ObjectiveBound implements Propagator {
  readonly priority: Priority = 'immediate';
  /** For each digit of each objective, the variable to minimise. */
  readonly costs: readonly Variable[];
  /** Of those, the first of each objective. */
  readonly leading: readonly Variable[];
  /** The first objective, to be minimised, as the sum of its digits. */
  readonly first: Sum;
  /** If the first objective has two digits: the terms to minimise, and those digits as a sum. */
  readonly wide: { readonly terms: Sum; readonly digits: Sum } | undefined = undefined;
  /** The costs to beat; empty while there are none. */
  best: readonly number[] = [];
  /** Those that are imposed now. They lag behind only while goals are run again. */
  private imposed: readonly number[] = [];
  private readonly engine: Engine;
  private readonly objectives: readonly Digits[];
  private readonly signs: readonly number[];
  /** For each objective, the steps in one of the user's units. */
  private readonly scales: readonly number[];
  private id: number = -1;
  private direct:
    { readonly id: number; readonly bound: LinearBound; readonly max: number } | undefined =
    undefined;

  constructor({ engine, extraction, modelObjectives, objectives, width }: Translation) {
    const { store } = (this.engine = engine);
    this.objectives = objectives;
    this.signs = modelObjectives.map(({ sense }: Objective): number =>
      sense === 'minimize' ? 1 : -1,
    );
    this.scales = modelObjectives.map(({ places = 0 }: Objective): number => 10 ** places);
    const costs = objectives.map(({ variables }: Digits, i: number): Variable[] =>
      this.signs[i] > 0 ? variables : variables.map(negated),
    );
    this.costs = costs.flat();
    this.leading = costs.map(([first]: Variable[]): Variable => first);
    this.first = objectives[0].toSum().times(this.signs[0]);
    if (objectives[0].low === undefined) return;
    const read = (): Sum => extraction.sum(modelObjectives[0].expression, this.signs[0]);
    const terms = width.within(true, read);
    if (terms.magnitude(store) >= 2 ** 51) return;
    this.wide = { terms: terms.normalize(store), digits: this.first };
  }

  /** Posts it in the scope that has just been opened. */
  install(): void {
    const { builder, store } = this.engine;
    this.id = builder.post(this, true);
    if (this.wide === undefined || this.wide.terms.variables.length === 0) return;
    const { coefficients, variables, constant } = this.wide.terms;
    const max = this.wide.terms.max(store);
    const bound = new LinearBound(store, coefficients, variables, max - constant, TRUE, true);
    this.direct = { id: builder.post(bound, true), bound, max };
  }

  /** The costs at which the objectives have these values; nothing unless there is one for each. */
  costsAt(values: readonly number[]): number[] | undefined {
    const { objectives, signs } = this;
    if (values.length !== objectives.length) return undefined;
    return values.flatMap((value: number, i: number): number[] =>
      objectives[i]
        .digitsOf(Math.round(value * this.scales[i]))
        .map((digit: number): number => signs[i] * digit + 0),
    );
  }

  /** The value of the first objective at the given costs. */
  valueOf(costs: readonly number[]): number {
    return this.stepsAt(costs) / this.scales[0];
  }

  private stepsAt(costs: readonly number[]): number {
    return (
      this.objectives[0].valueOf(costs.map((cost: number): number => this.signs[0] * cost)) + 0
    );
  }

  /** No solution has a better first objective than this. */
  get bound(): number {
    const { root } = this.engine.trail;
    const [sign] = this.signs;
    const least = sign * this.valueOf(this.costs.map((cost: Variable): number => root[cost]));
    return (
      sign * Math.min(least, this.best.length > 0 ? sign * this.valueOf(this.best) : least) + 0
    );
  }

  /** Takes the costs as those to beat if they are better, and returns whether they are. */
  improve(costs: readonly number[]): boolean {
    const differs = costs.findIndex((cost: number, i: number): boolean => cost !== this.best[i]);
    if (differs < 0 || costs[differs] > this.best[differs]) return false;
    this.best = costs;
    return true;
  }

  /** Call after a backtrack, which may have undone the bound. */
  impose(best: readonly number[] = this.best): void {
    const { direct, engine } = this;
    this.imposed = best;
    if (direct !== undefined) {
      const step = this.objectives.length > 1 ? 0 : 1;
      const max = best.length === 0 ? direct.max : this.signs[0] * this.stepsAt(best) - step;
      direct.bound.moveBound(max - (this.wide?.terms.constant ?? 0));
      if (best.length > 0) engine.scheduler.wake(direct.id);
    }
    if (best.length === 0) return;
    if (this.costs.length > 1 || engine.store.max(this.costs[0]) >= best[0]) {
      engine.scheduler.wake(this.id);
    }
  }

  post(store: Store): void {
    for (const cost of this.costs.slice(0, -1)) store.onMin(cost);
  }

  propagate(store: Store): boolean {
    const { costs, imposed: best } = this;
    for (let i = 0; i < best.length; i++) {
      const limit = i === best.length - 1 ? best[i] - 1 : best[i];
      if (store.max(costs[i]) > limit) {
        const reason = store.reason();
        for (let tied = 0; tied < i; tied++) reason.atLeast(costs[tied], best[tied]);
        if (!store.setMax(costs[i], limit, reason.done())) return false;
      }
      if (store.min(costs[i]) < best[i]) break;
    }
    return true;
  }
}
