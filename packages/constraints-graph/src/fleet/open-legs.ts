/** Pruning by the legs that are not fixed yet. All of it is redundant. */
import type { Range } from '@tutti-cp/concert';
import type { Layout } from '@tutti-cp/concert/planning';
import { type Literal, type Store, type Work, opposite } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { allowedAt, hullOf } from './presence.js';
import type { Quantity } from './quantities.js';

/** The least and the greatest step of a leg, over the vehicles that may take it. */
export function stepsOf(
  layout: Layout,
  { rules }: Pick<Quantity, 'rules'>,
): (tail: number, head: number) => Range {
  const { travels = [0] } = rules;
  const kinds = [...new Set(travels)].map((each: number): number => travels.indexOf(each));
  return (tail: number, head: number): Range => {
    const terminal = layout.isStop(tail) ? head : tail;
    let [least, most] = [Infinity, -Infinity];
    for (const vehicle of layout.isStop(terminal) ? kinds : [terminal % layout.nodes]) {
      const step = layout.step(rules, vehicle, tail, head);
      least = Math.min(least, step);
      most = Math.max(most, step);
    }
    return [least, most];
  };
}

/** Each arc implies differences between the levels at its ends, and goes if their windows forbid that. */
export function* postDifferences(
  store: Store,
  layout: Layout,
  arcs: Arcs,
  quantity: Quantity,
): Work {
  const { levels, rules } = quantity;
  const steps = stepsOf(layout, quantity);
  const hulls = hullsOf(layout, quantity);
  for (let arc = 0; arc < arcs.literals.length; arc++) {
    const [tail, head, literal] = [
      arcs.tails[arc],
      layout.pointAt(arcs.heads[arc]),
      arcs.literals[arc],
    ];
    if (store.isFalse(literal) || tail === head || !(layout.isStop(tail) || layout.isStop(head)))
      continue;
    const [least, most] = steps(tail, head);
    const falls = !rules.waits && hulls[tail][1] + most < hulls[head][0];
    if (falls || hulls[tail][0] + least > hulls[head][1]) {
      store.addClause([opposite(literal)]);
    } else {
      store.addDifference(levels[tail], least, levels[head], literal);
      if (!rules.waits) store.addDifference(levels[head], 0 - most, levels[tail], literal);
    }
    yield 8;
  }
}

/**
 * In a quantity that no leg lowers, a stop's level is at least that of the shortest way to it, and
 * leaves room for the shortest way on (Dijkstra, 1959). That holds without the triangle inequality.
 */
export function* postReach(
  store: Store,
  layout: Layout,
  quantity: Quantity,
  present: readonly Literal[],
): Work {
  if (layout.reach(quantity.rules)[0] < 0) return;
  const { nodes, vehicles } = layout;
  const steps = stepsOf(layout, quantity);
  const hulls = hullsOf(layout, quantity);
  for (const sign of [1, -1]) {
    const floorOf = (point: number): number => sign * hulls[point][sign > 0 ? 0 : 1];
    const levels = new Float64Array(nodes).fill(Infinity);
    const open = Array.from(levels.keys()).slice(vehicles);
    const spread = (from: number, level: number): void => {
      for (const to of open) {
        const [step] = sign > 0 ? steps(from, to) : steps(to, from);
        levels[to] = Math.min(levels[to], Math.max(level + step, floorOf(to)));
      }
    };
    for (let vehicle = 0; vehicle < vehicles; vehicle++) {
      const terminal = sign > 0 ? vehicle : nodes + vehicle;
      spread(terminal, floorOf(terminal));
      yield open.length >> 1;
    }
    while (open.length > 0) {
      const stop = open.reduce((a: number, b: number): number => (levels[b] < levels[a] ? b : a));
      open.splice(open.indexOf(stop), 1);
      const [level, variable] = [sign * levels[stop], quantity.levels[stop]];
      const isReached = level >= hulls[stop][0] && level <= hulls[stop][1];
      const bound = (): Literal =>
        sign > 0 ? store.atLeast(variable, level) : store.atMost(variable, level);
      store.addClause([opposite(present[stop]), ...(isReached ? [bound()] : [])]);
      if (isReached) spread(stop, levels[stop]);
      yield 4 + (open.length >> 1);
    }
  }
}

function hullsOf(layout: Layout, quantity: Quantity): Range[] {
  const onAny = hullOf(quantity.rules.limits);
  return quantity.levels.map((_: unknown, point: number): Range =>
    hullOf(allowedAt(layout, quantity, point, onAny)),
  );
}
