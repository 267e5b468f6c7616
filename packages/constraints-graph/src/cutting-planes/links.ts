import { type Extraction, FALSE, type Literal, opposite } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Tour } from '../circuit/circuit.js';
import type { CostMatrix } from '../costs/cost-matrix.js';
import { Inequality } from './inequality.js';

/** One 0/1 column. A link from a site to itself says that it is left out. */
interface Link {
  readonly from: number;
  readonly to: number;
  readonly literal: Literal;
  /** Whether it stands for going back along the link before it. */
  readonly isReturn: boolean;
}

/**
 * The columns of a tour's linear relaxation: links between sites. A site is a node, except that all
 * nodes of a depot are one site. With symmetric costs a link stands for both directions, and those
 * at the hub come twice, since a tour may go there and straight back.
 */
export class Links {
  readonly siteCount: number;
  /** A site that is always visited, or `NONE`. */
  readonly hub: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly literals: Int32Array;
  /** For each site, the column that leaves it out, or `NONE`. */
  readonly loops: Int32Array;
  private readonly extraction: Extraction;
  private readonly tour: Tour;
  private readonly vehicles: number;
  private readonly isDirected: boolean;
  private readonly links: Link[] = [];

  constructor(extraction: Extraction, tour: Tour, isSymmetric: boolean) {
    const { store } = extraction;
    this.extraction = extraction;
    this.tour = tour;
    this.vehicles = tour.fleet?.capacities.length ?? 1;
    this.siteCount = tour.arcs.nodeCount - this.vehicles + 1;
    this.hub = tour.arcs.firstRequired(store);
    this.isDirected = !isSymmetric || this.hub === NONE;
    this.loops = new Int32Array(this.siteCount).fill(NONE);
    for (let from = 0; from < this.siteCount; from++) {
      const loop = tour.arcs.loops[this.nodesOf(from)[0]];
      if (!store.isFalse(loop)) this.loops[from] = this.add(from, from, loop, false);
      for (let to = from + 1; to < this.siteCount; to++) this.addPair(from, to);
    }
    this.from = Int32Array.from(this.links, ({ from }: Link): number => from);
    this.to = Int32Array.from(this.links, ({ to }: Link): number => to);
    this.literals = Int32Array.from(this.links, ({ literal }: Link): Literal => literal);
  }

  /** The least that each column adds to the cost of a tour. */
  price(costs: CostMatrix): Float64Array {
    return Float64Array.from(this.links, ({ from, to, isReturn }: Link): number => {
      const there = this.leastCost(costs, from, to);
      if (this.isDirected) return there;
      const back = this.leastCost(costs, to, from);
      return isReturn ? Math.max(there, back) : Math.min(there, back);
    });
  }

  /** The least that unused vehicles add, which have no column. */
  idlePrice(costs: CostMatrix): number {
    return this.vehicles === 1 ? 0 : this.vehicles * Math.min(0, this.leastCost(costs, 0, 0));
  }

  /** Each site is entered and left once, or left out; the depot at most once a vehicle. */
  degreeRows(): Inequality[] {
    const { from, to } = this;
    const rows: Inequality[] = [];
    for (let site = 0; site < this.siteCount; site++) {
      const visits = site === 0 ? this.vehicles : 1;
      const leaves = (column: number): number => Number(from[column] === site);
      const enters = (column: number): number => Number(to[column] === site);
      const touches = (column: number): number => leaves(column) + enters(column);
      const relation = visits === 1 ? '=' : '<=';
      for (const side of this.isDirected ? [leaves, enters] : [touches]) {
        rows.push(
          new Inequality(from.length, side, relation, this.isDirected ? visits : 2 * visits),
        );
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
