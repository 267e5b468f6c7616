import type { Decision, Extraction, Reason, Store, View, Work } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Tour } from '../circuit/circuit.js';
import { type Budget, viewOfLimit } from '../costs/budgets.js';
import type { Relaxation } from '../costs/cost-bound.js';
import { Basis } from './basis.js';
import { Certificate } from './certificate.js';
import { Columns } from './columns.js';
import { DualSimplex } from './dual-simplex.js';
import { Inequality } from './inequality.js';
import { Links } from './links.js';
import { Separation } from './separation.js';

/** The rounds of cuts in a thorough run, and in any other. */
const ROUNDS_AT_ROOT = 200;
const ROUNDS_IN_BRANCH = 10;
/** A cut is dropped when it has had slack in this many rounds in a row. */
const MAX_IDLENESS = 30;
const CUTS_PER_SITE = 3;
/** The columns that one run may look at, all pivots together. */
const MAX_WORK = 3e7;
/** Whether to visit a site at all is worth this much more to branch on than a link. */
const VISIT_WEIGHT = 10;
/** How much a column at 1 is still in doubt. */
const UNDISPUTED = 0.001;

/**
 * The linear relaxation of a tour, tightened by cuts. It serves where a 1-tree says little: when
 * nodes may be left out, and when capacities split the tour into routes.
 */
export class CuttingPlanes implements Relaxation {
  readonly literals: Int32Array;
  readonly limits: readonly View[];
  work: number = 0;
  private readonly sideLimits: readonly View[];
  private readonly links: Links;
  private readonly columns: Columns;
  private readonly basis: Basis;
  /** The rows from here on are cuts. */
  private readonly firstCut: number;
  private readonly simplex: DualSimplex;
  private readonly separation: Separation;
  private readonly certificate: Certificate;

  private constructor(
    store: Store,
    { fleet }: Tour,
    links: Links,
    costs: Float64Array,
    rows: readonly Inequality[],
    limits: readonly View[],
  ) {
    this.links = links;
    this.literals = links.literals;
    this.limits = limits;
    this.sideLimits = limits.slice(1);
    this.firstCut = rows.length;
    this.columns = new Columns(links.literals);
    this.basis = new Basis(costs.length, rows.length + CUTS_PER_SITE * links.siteCount);
    for (const row of rows) this.basis.add(row);
    this.simplex = new DualSimplex(this.basis, costs);
    this.separation = new Separation(links, fleet);
    this.certificate = new Certificate(store, this.basis, this.columns, costs, limits[0]);
  }

  /** The first budget gives the costs, and the others a row each. */
  static *of(extraction: Extraction, tour: Tour, budgets: readonly Budget[]): Work<CuttingPlanes> {
    const isSymmetric = budgets.every(({ costs }: Budget): boolean => costs.isSymmetric);
    const links = yield* Links.of(extraction, tour, isSymmetric);
    const costs = yield* links.price(budgets[0].costs);
    const limits = budgets.map((each: Budget): View =>
      viewOfLimit(extraction, each, links.idlePrice(each.costs)),
    );
    const rows: Inequality[] = [];
    for (const side of budgets.slice(1)) {
      const prices = yield* links.price(side.costs);
      rows.push(new Inequality(prices.length, (column: number): number => prices[column], '<=', 0));
    }
    rows.push(...(yield* links.degreeRows()));
    return new CuttingPlanes(extraction.store, tour, links, costs, rows, limits);
  }

  *tighten(store: Store, isThorough: boolean): Work<boolean> {
    const { basis, simplex, columns, sideLimits } = this;
    columns.read(store, simplex.lower, simplex.upper);
    for (let row = 0; row < sideLimits.length; row++) basis.rows[row].limit = sideLimits[row].max();
    const workPerPivot = basis.positions.length;
    const lastPivot = simplex.pivots + Math.ceil(MAX_WORK / workPerPivot);
    for (let rounds = isThorough ? ROUNDS_AT_ROOT : ROUNDS_IN_BRANCH; ; rounds--) {
      const before = simplex.pivots;
      const ending = yield* simplex.solve(this.limits[0].max(), lastPivot - before);
      this.work += (simplex.pivots - before + 4) * workPerPivot;
      if (ending !== 'optimal' || rounds === 0) break;
      const cuts = yield* this.separation.find(simplex.values, columns.isAlwaysFalse);
      if (cuts.length === 0) break;
      this.dropIdleCuts();
      for (const cut of cuts.slice(0, basis.capacity - basis.rows.length)) {
        basis.add(cut);
        yield basis.rows.length;
      }
    }
    return this.certificate.apply(store, simplex, sideLimits);
  }

  explain(reason: Reason, hint: number, bound: number): void {
    this.certificate.explain(reason, hint, bound);
  }

  /** Branches on a column that is far from whole, and that conflicts know. */
  decide(store: Store, decision: Decision, plunges: boolean): boolean {
    const { literals } = this;
    const { from, to } = this.links;
    const { values } = this.simplex;
    let best = NONE;
    let bestScore = 0;
    for (let column = 0; column < literals.length; column++) {
      const value = Math.min(1, values[column]);
      if (value <= 0 || store.isTrue(literals[column]) || store.isFalse(literals[column])) continue;
      const doubt = Math.min(value, 1 - value) + UNDISPUTED * value;
      const stake = from[column] === to[column] ? VISIT_WEIGHT : 1;
      const score = plunges ? value : doubt * stake * (1 + decision.weight(literals[column]));
      if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best !== NONE && decision.isTrue(literals[best]);
  }

  private dropIdleCuts(): void {
    const { basis } = this;
    const { rows, positions, columnCount } = basis;
    const patience = rows.length > basis.capacity - this.links.siteCount / 2 ? 0 : MAX_IDLENESS;
    for (let row = rows.length - 1; row >= this.firstCut; row--) {
      if (positions[columnCount + row] === NONE) rows[row].idleness = 0;
      else if (++rows[row].idleness > patience) basis.drop(row);
    }
  }
}
