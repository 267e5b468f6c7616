import { type Extraction, FALSE, type Literal, type Work, opposite } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Tour } from '../circuit/circuit.js';
import type { CostMatrix } from '../costs/cost-matrix.js';
import { type Line, lineOf } from './line.js';

/** One 0/1 column. A link from a site to itself says that it is left out. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly literal: Literal;
  /** Whether it stands for going back along the link before it. */
  readonly isReturn: boolean;
}

type Degree = readonly [line: Line, degree: number, isExact: boolean];

/**
 * The columns of a tour's linear relaxation: links between sites. A site is a node, except that all
 * nodes of a depot are one site. With symmetric costs a link stands for both directions, and those
 * at the hub come twice, since a tour may go there and straight back.
 */
export class Links {
  readonly siteCount: number;
  /** A site that is always visited, or `NONE`. */
  readonly hub: number;
  from: Int32Array = new Int32Array(0);
  to: Int32Array = new Int32Array(0);
  literals: Int32Array = new Int32Array(0);
  /** For each site, the column that leaves it out, or `NONE`. */
  readonly loops: Int32Array;
  private readonly extraction: Extraction;
  private readonly tour: Tour;
  private readonly vehicles: number;
  private readonly isDirected: boolean;
  private readonly links: Link[] = [];

  private constructor(extraction: Extraction, tour: Tour, isSymmetric: boolean) {
    const { store } = extraction;
    this.extraction = extraction;
    this.tour = tour;
    this.vehicles = tour.fleet?.capacities.length ?? 1;
    this.siteCount = tour.arcs.nodeCount - this.vehicles + 1;
    this.hub = tour.arcs.firstRequired(store);
    this.isDirected = !isSymmetric || this.hub === NONE;
    this.loops = new Int32Array(this.siteCount).fill(NONE);
  }

  static *of(extraction: Extraction, tour: Tour, isSymmetric: boolean): Work<Links> {
    const all = new Links(extraction, tour, isSymmetric);
    for (let from = 0; from < all.siteCount; from++) {
      all.loops[from] = all.add(from, from, tour.arcs.loops[all.nodesOf(from)[0]], false);
      for (let to = from + 1; to < all.siteCount; to++) all.addPair(from, to);
      yield 8 * all.siteCount;
    }
    all.from = Int32Array.from(all.links, ({ from }: Link): number => from);
    all.to = Int32Array.from(all.links, ({ to }: Link): number => to);
    all.literals = Int32Array.from(all.links, ({ literal }: Link): Literal => literal);
    return all;
  }

  /** The least that each column adds to the cost of a tour. */
  *price(costs: CostMatrix): Work<Line> {
    const prices = new Float64Array(this.links.length);
    for (const [column, { from, to, isReturn }] of this.links.entries()) {
      const there = this.leastCost(costs, from, to);
      const back = this.isDirected ? there : this.leastCost(costs, to, from);
      prices[column] = isReturn ? Math.max(there, back) : Math.min(there, back);
      yield 4;
    }
    return lineOf(prices.length, (column: number): number => prices[column]);
  }

  /** The least that unused vehicles add, which have no column. */
  idlePrice(costs: CostMatrix): number {
    return this.vehicles === 1 ? 0 : this.vehicles * Math.min(0, this.leastCost(costs, 0, 0));
  }

  /** Each site is entered and left once, or left out; the depot at most once a vehicle. */
  *degreeRows(): Work<Degree[]> {
    const { from, to } = this;
    const rows: Degree[] = [];
    for (let site = 0; site < this.siteCount; site++) {
      const visits = site === 0 ? this.vehicles : 1;
      const leaves = (column: number): number => Number(from[column] === site);
      const enters = (column: number): number => Number(to[column] === site);
      const touches = (column: number): number => leaves(column) + enters(column);
      const degree = this.isDirected ? visits : 2 * visits;
      for (const side of this.isDirected ? [leaves, enters] : [touches]) {
        rows.push([lineOf(from.length, side), degree, visits === 1]);
        yield from.length >> 4;
      }
    }
    return rows;
  }

  private nodesOf(site: number): number[] {
    return site === 0 ? [...Array(this.vehicles).keys()] : [site + this.vehicles - 1];
  }

  private between<Item>(
    from: number,
    to: number,
    of: (tail: number, head: number) => Item,
  ): Item[] {
    return this.nodesOf(from).flatMap((tail: number): Item[] =>
      this.nodesOf(to).map((head: number): Item => of(tail, head)),
    );
  }

  private leastCost(costs: CostMatrix, from: number, to: number): number {
    return Math.min(...this.between(from, to, costs.at.bind(costs)));
  }

  private any(literals: readonly Literal[]): Literal {
    return opposite(this.extraction.all(literals.map(opposite)));
  }

  private addPair(from: number, to: number): void {
    const { extraction, hub } = this;
    const { arcs } = this.tour;
    const there = this.any(this.between(from, to, arcs.literal.bind(arcs)));
    const back = this.any(this.between(to, from, arcs.literal.bind(arcs)));
    if (this.isDirected) {
      this.add(from, to, there, false);
      this.add(to, from, back, false);
      return;
    }
    this.add(from, to, this.any([there, back]), false);
    this.add(from, to, from === hub || to === hub ? extraction.all([there, back]) : FALSE, true);
  }

  private add(from: number, to: number, literal: Literal, isReturn: boolean): number {
    if (this.extraction.store.isFalse(literal)) return NONE;
    return this.links.push({ from, to, literal, isReturn }) - 1;
  }
}
