import { Domain, type Fleet, kinds } from '@tutti-cp/concert';
import type { Affine, Tour } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { type Graph, atMost, difference, equalsZero } from '../network/graph.js';
import { Linear, type Node, Op, linearOf } from '../network/node.js';
import type { Translator } from './translator.js';

const MIN_NODES = 3;

/** A tour whose successors are decisions that only its own moves change, so that it always holds. */
export class Ring {
  readonly tour: Tour;
  readonly successors: readonly Node[];
  readonly predecessors: readonly Node[];
  /** What the model allows each successor to be. */
  readonly domains: readonly Domain[];
  readonly mayLeaveOut: boolean;
  /** 1 for the nodes at which what accumulates along the tour starts afresh: depots and the like. */
  readonly isAnchor: Uint8Array;
  /** For each node, another that a row ties it to, or -1. */
  readonly partners: Int32Array;

  private constructor(tour: Tour, places: readonly Affine[], graph: Graph) {
    const count = places.length;
    this.tour = tour;
    this.mayLeaveOut = tour.constraint.kind === kinds.subCircuit;
    this.successors = places.map((_: Affine, place: number): Node =>
      Object.assign(graph.input(0, count - 1), { place, isHeld: true }),
    );
    const histogram = graph.histogram(this.successors, [...places.keys()]);
    this.predecessors = places.map((_: Affine, place: number): Node =>
      graph.bin(histogram, place, count - 1),
    );
    this.domains = places.map(({ variable, scale, offset }: Affine): Domain =>
      Domain.union(
        (variable?.domain.ranges ?? [[0, 0]]).map(
          ([min, max]: readonly number[]): [number, number] =>
            scale > 0 ? [min + offset, max + offset] : [offset - max, offset - min],
        ),
      ),
    );
    this.isAnchor = new Uint8Array(count).fill(1, 0, tour.fleet?.capacities.length ?? 0);
    this.partners = new Int32Array(count).fill(-1);
  }

  /** Before anything else is translated. Nothing, unless each successor has a variable of its own. */
  static *claim(tour: Tour, translator: Translator): Work<Ring | undefined> {
    const { graph, variables } = translator;
    const { places = [], fleet } = tour;
    const isOwn = ({ variable, scale }: Affine): boolean =>
      Math.abs(scale) === 1 && (variable === undefined || variables[variable.index] === undefined);
    if (places.length < MIN_NODES || !places.every(isOwn)) return undefined;
    const ring = new Ring(tour, places, graph);
    for (const [place, { variable, scale, offset }] of places.entries()) {
      const successor = ring.successors[place];
      if (variable !== undefined)
        variables[variable.index] = graph.sum(linearOf(successor, scale).plus(-scale * offset));
      const domain = ring.domains[place];
      // No move makes a node its own successor where that is not allowed.
      const harmless = ring.mayLeaveOut ? domain : Domain.union([...domain.ranges, [place, place]]);
      for (const row of graph.membership(linearOf(successor), harmless)) graph.require(row);
      yield 8 + domain.ranges.length;
    }
    if (fleet !== undefined) ring.carry(fleet, translator);
    return ring;
  }

  /** The item of the node before this one. */
  gather(list: Node, place: number, graph: Graph): Node {
    return graph.select(list, linearOf(this.predecessors[place]));
  }

  /** The room left after each stop. An overload counts where it arises, and is not passed on. */
  private carry({ capacities, demands, loads }: Fleet, { graph, node }: Translator): void {
    const most = capacities.reduce((a: number, b: number): number => Math.max(a, b), 1);
    const rooms = demands.map((_: number, place: number): Node =>
      place < capacities.length ? graph.constant(capacities[place]) : graph.input(0, most),
    );
    const roomList = graph.list(rooms);
    const loadList = loads && graph.list(loads.map(node));
    for (const [place, room] of rooms.entries()) {
      const isDepot = place < capacities.length;
      if (loadList !== undefined) {
        const load = loadList.inputs[place];
        const added = isDepot
          ? linearOf(load)
          : difference(load, this.gather(loadList, place, graph));
        graph.require(equalsZero(added.plus(-demands[place])));
      }
      if (isDepot) continue;
      const left = linearOf(this.gather(roomList, place, graph)).plus(-demands[place]);
      graph.require(atMost(new Linear().addAll(-1, left)));
      room.become(Op.Clamp, left);
    }
  }
}
