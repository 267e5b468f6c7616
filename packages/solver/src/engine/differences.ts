import type { Work } from './clock.js';
import { grown } from './growth.js';
import { IntStack } from './int-stack.js';
import { Lists } from './lists.js';
import { Constant } from './literal.js';
import { type Floor, floorOn } from './propagator.js';
import { Event, Listener, Source, type Trail } from './trail.js';

/**
 * An edge says `guard → source + offset <= target`. Each difference is a pair of edges, the second
 * on the negations, so only lower bounds are ever pushed. The lists by source hold copies, with the
 * number of the edge in place of the source.
 */
const enum Edge {
  Source = 0,
  Number = 0,
  Target = 1,
  Offset = 2,
  GuardVariable = 3,
  GuardBound = 4,
  Width = 5,
}

/** The detail of an event that an edge made. */
const enum Use {
  Pushed = 0,
  RefutedGuard = 1,
  /** A failure: the edge lies on the cycle in `cycle`. */
  Cycle = 2,
}

/** Pushes in one propagation before the first look for a cycle; each look doubles it. */
const FIRST_CYCLE_CHECK = 512;

const SETTLING_STEP = 4096;

/** All constraints of the form `guard → x + offset <= y`, as one graph. */
export class Differences {
  private readonly trail: Trail;
  private readonly edges: IntStack = new IntStack();
  private readonly bySource: Lists = new Lists(Edge.Width);
  private readonly byGuard: Lists = new Lists(1);
  /** Edges from this number on have not been applied to the bounds yet. */
  private settled: number = 0;
  /** For each variable, the last call of `settle` that has walked over it. */
  private stamps: Int32Array = new Int32Array(0);
  private stamp: number = 0;
  private pushes: number = 0;
  private nextCycleCheck: number = FIRST_CYCLE_CHECK;
  private cycle: number[] = [];

  constructor(trail: Trail) {
    this.trail = trail;
  }

  get count(): number {
    return this.edges.size / Edge.Width / 2;
  }

  add(source: number, offset: number, target: number, guard: number, guardBound: number): void {
    const first = this.addEdge(source, offset, target, guard, guardBound);
    this.addEdge(target ^ 1, offset, source ^ 1, guard, guardBound);
    if (guard === Constant.True) return;
    this.byGuard.ensure(guard + 1);
    const entry = this.byGuard.append(guard);
    this.byGuard.data[entry] = first;
    this.trail.listeners[guard] |= Listener.Guards;
  }

  /** Retracts the difference that was added last. */
  removeLast(): void {
    const edges = this.edges;
    for (let half = 0; half < 2; half++) {
      edges.size -= Edge.Width;
      this.bySource.dropLast(edges.items[edges.size + Edge.Source]);
    }
    const guard = edges.items[edges.size + Edge.GuardVariable];
    if (guard !== Constant.True) this.byGuard.dropLast(guard);
    this.settled = Math.min(this.settled, edges.size / Edge.Width);
  }

  /** Starts a round of propagation. */
  resetCycleCheck(): void {
    this.pushes = 0;
    this.nextCycleCheck = FIRST_CYCLE_CHECK;
  }

  get hasNewEdges(): boolean {
    return this.settled * Edge.Width < this.edges.size;
  }

  /**
   * Applies the new edges. Their sources go in topological order where there is one (Goldberg and
   * Radzik, Applied Mathematics Letters 6, 1993), as a queue takes quadratic time on a long chain.
   */
  *settle(): Work<boolean> {
    const { bySource, edges, trail } = this;
    const order: number[] = [];
    const stamps = (this.stamps = grown(this.stamps, trail.variableCount));
    const stamp = ++this.stamp;
    // Pairs of a variable and how far into its list the walk has come.
    const path = new IntStack();
    const enter = (variable: number): void => {
      if (stamps[variable] === stamp || (trail.listeners[variable] & Listener.Edges) === 0) return;
      stamps[variable] = stamp;
      path.pushPair(variable, 0);
    };
    let next = this.settled;
    for (let steps = 1; path.size > 0 || next * Edge.Width < edges.size; steps++) {
      if (steps % SETTLING_STEP === 0) yield SETTLING_STEP >> 2;
      if (path.size === 0) {
        enter(edges.items[next++ * Edge.Width + Edge.Source]);
        continue;
      }
      const variable = path.items[path.size - 2];
      const edge = bySource.start(variable) + path.items[path.size - 1];
      // In a branch few edges are new, and a walk over the whole graph would not pay.
      if (trail.level > 0 || edge === bySource.end(variable)) {
        path.size -= 2;
        order.push(variable);
      } else {
        path.items[path.size - 1] += Edge.Width;
        if (bySource.data[edge + Edge.GuardVariable] === Constant.True)
          enter(bySource.data[edge + Edge.Target]);
      }
    }
    while (order.length > 0) {
      if (!this.propagateSource(order.pop() as number)) return false;
      if (order.length % SETTLING_STEP === SETTLING_STEP - 1) yield SETTLING_STEP;
    }
    this.settled = next;
    return true;
  }

  /** Pushes the lower bound of `source` along its edges. */
  propagateSource(source: number): boolean {
    const trail = this.trail;
    const lower = trail.lower;
    const data = this.bySource.data;
    const bound = lower[source];
    const end = this.bySource.end(source);
    for (let edge = this.bySource.start(source); edge < end; edge += Edge.Width) {
      const target = data[edge + Edge.Target];
      const reach = bound + data[edge + Edge.Offset];
      if (reach <= lower[target]) continue;
      const guard = data[edge + Edge.GuardVariable];
      const guardBound = data[edge + Edge.GuardBound];
      const origin = (data[edge + Edge.Number] << Source.Bits) | Source.Difference;
      if (lower[guard] >= guardBound) {
        if (!trail.raise(target, reach, origin, Use.Pushed)) return false;
        this.pushes++;
      } else if (reach > 0 - lower[target ^ 1] && lower[guard ^ 1] < 1 - guardBound) {
        trail.record(guard ^ 1, 1 - guardBound, origin, Use.RefutedGuard);
      }
    }
    return this.pushes < this.nextCycleCheck || this.checkForCycle();
  }

  /** Applies the differences whose guard a rise of `guard` from `old` to `bound` has made true. */
  propagateGuard(guard: number, old: number, bound: number): boolean {
    const edges = this.edges.items;
    const data = this.byGuard.data;
    const end = this.byGuard.end(guard);
    for (let entry = this.byGuard.start(guard); entry < end; entry++) {
      const number = data[entry];
      const threshold = edges[number * Edge.Width + Edge.GuardBound];
      if (threshold <= old || threshold > bound) continue;
      if (!this.push(number) || !this.push(number + 1)) return false;
    }
    return true;
  }

  /** Appends the conditions from which the edge derived `bound`, before the event at `position`. */
  explain(number: number, use: Use, bound: number, position: number, out: IntStack): void {
    const edges = this.edges.items;
    const edge = number * Edge.Width;
    const source = edges[edge + Edge.Source];
    const offset = edges[edge + Edge.Offset];
    if (use === Use.Pushed) {
      this.pushCondition(out, source, bound - offset);
      out.pushPair(edges[edge + Edge.GuardVariable], edges[edge + Edge.GuardBound]);
    } else if (use === Use.RefutedGuard) {
      const ceiling = edges[edge + Edge.Target] ^ 1;
      const ceilingBound = this.trail.lowerBefore(ceiling, position);
      this.pushCondition(out, source, 1 - ceilingBound - offset);
      out.pushPair(ceiling, ceilingBound);
    } else {
      for (const member of this.cycle) {
        const at = member * Edge.Width;
        out.pushPair(edges[at + Edge.GuardVariable], edges[at + Edge.GuardBound]);
      }
    }
  }

  /** @internal As `Propagator.floors`. */
  floors(number: number, use: Use, conditions: IntStack): Floor[] | undefined {
    if (use !== Use.Pushed) return undefined;
    const edge = this.edges.items.subarray(number * Edge.Width);
    conditions.pushPair(edge[Edge.GuardVariable], edge[Edge.GuardBound]);
    return [floorOn(edge[Edge.Source], edge[Edge.Offset])];
  }

  /** A bound less an offset may not fit 32 bits, but then it holds for good. */
  private pushCondition(out: IntStack, variable: number, bound: number): void {
    if (bound > this.trail.root[variable]) out.pushPair(variable, bound);
  }

  private push(number: number): boolean {
    const edges = this.edges.items;
    const edge = number * Edge.Width;
    const reach = this.trail.lower[edges[edge + Edge.Source]] + edges[edge + Edge.Offset];
    const origin = (number << Source.Bits) | Source.Difference;
    return this.trail.raise(edges[edge + Edge.Target], reach, origin, Use.Pushed);
  }

  /**
   * A cycle with a positive sum would creep across a wide domain one lap at a time. This follows the
   * pushes backwards from the last one, and fails on the guards alone if they run in such a circle.
   * `CrawlBreaker` does more, but far more slowly, and schedules meet such cycles at many failures.
   */
  private checkForCycle(): boolean {
    this.nextCycleCheck *= 2;
    const { events, latest, size } = this.trail;
    const edges = this.edges.items;
    const walk: number[] = [];
    const positions = new Map<number, number>();
    for (let event = size - Event.Width; event >= 0;) {
      const origin = events[event + Event.Origin];
      if ((origin & Source.Mask) !== Source.Difference) break;
      if (events[event + Event.Detail] !== Use.Pushed) {
        if (walk.length > 0) break;
        event -= Event.Width;
        continue;
      }
      const number = origin >> Source.Bits;
      const position = positions.get(number);
      if (position !== undefined) {
        this.cycle = walk.slice(position);
        let gain = 0;
        for (const member of this.cycle) gain += edges[member * Edge.Width + Edge.Offset];
        return gain <= 0 || this.trail.fail(Constant.Zero, origin, Use.Cycle);
      }
      positions.set(number, walk.push(number) - 1);
      event = latest[edges[number * Edge.Width + Edge.Source]];
    }
    return true;
  }

  private addEdge(
    source: number,
    offset: number,
    target: number,
    guard: number,
    guardBound: number,
  ): number {
    const { edges, bySource } = this;
    const start = edges.size;
    edges.pushPair(source, target);
    edges.push(offset);
    edges.pushPair(guard, guardBound);
    bySource.ensure(source + 1);
    const copy = bySource.append(source);
    for (let i = 0; i < Edge.Width; i++) bySource.data[copy + i] = edges.items[start + i];
    this.trail.listeners[source] |= Listener.Edges;
    return (bySource.data[copy + Edge.Number] = start / Edge.Width);
  }
}
