/** Small random routing problems with every feature, and their optima by trying all plans. */
import type { Random } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { matrix } from './graphs.js';

export const HORIZON = 24;

export function randomProblem(random: Random, stopCount: number, vehicleCount: number) {
  const maybe = (odds, make) => (random.fraction() < odds ? make() : undefined);
  const isPlanar = random.below(2) === 0;
  const place = () => (isPlanar ? [random.below(4), random.below(4)] : random.below(5));
  const travel = () =>
    isPlanar
      ? { metric: random.below(2) ? 'manhattan' : 'euclidean', speed: between(random, 1, 2) }
      : { distances: matrix(random, 5, false, 0, 6), durations: matrix(random, 5, false, 0, 4) };
  const hasUnits = random.below(3) === 0;
  const amount = (min, max) =>
    hasUnits
      ? { kg: between(random, min, max), boxes: between(random, min, max) }
      : between(random, min, max);
  const window = (from) => [(from += random.below(8)), from + random.below(9)];
  const hasBattery = random.below(4) === 0;
  const vehicles = Array.from({ length: vehicleCount }, () => ({
    start: maybe(0.8, place),
    end: maybe(0.8, place),
    shift: [random.below(3), HORIZON - random.below(5)],
    capacity: maybe(0.8, () => amount(3, 7)),
    fixedCost: maybe(0.4, () => random.below(9)),
    distanceCost: maybe(0.4, () => random.below(3)),
    durationCost: maybe(0.3, () => 1),
    maxDistance: maybe(0.2, () => between(random, 6, 14)),
    maxDuration: maybe(0.2, () => between(random, 8, 18)),
    travel: maybe(0.3, travel),
  }));
  const stops = Array.from({ length: stopCount }, () => ({
    at: place(),
    service: maybe(0.6, () => random.below(3)),
    window: maybe(0.6, () => (random.below(3) ? window(random.below(8)) : [window(0), window(12)])),
    earlyCost: maybe(0.15, () => between(random, 1, 2)),
    lateCost: maybe(0.25, () => between(random, 1, 3)),
    delivery: maybe(0.6, () => amount(0, 3)),
    pickup: maybe(0.4, () => amount(0, 3)),
    vehicles: maybe(0.15, () => [random.below(vehicleCount)]),
    penalty: maybe(0.25, () => random.below(15)),
    prize: maybe(0.15, () => random.below(15)),
    amounts: hasBattery ? maybe(0.4, () => ({ battery: between(random, 1, 5) })) : undefined,
  }));
  const pairs = random.below(2) ? [random.shuffle([...stops.keys()]).slice(0, 2)] : [];
  const battery = { range: [0, 14], start: 12, along: 'distance', rate: -1 };
  return { vehicles, stops, pairs, travel: travel(), dimensions: hasBattery ? { battery } : {} };
}

function legOf(problem, vehicle, from, to) {
  const { distances, durations, metric, speed } = vehicle.travel ?? problem.travel;
  if (from === undefined || to === undefined) return [0, 0];
  if (distances) return [distances[from][to], durations[from][to]];
  const [x, y] = [Math.abs(from[0] - to[0]), Math.abs(from[1] - to[1])];
  const length = metric === 'manhattan' ? x + y : Math.hypot(x, y);
  return [Math.round(length), Math.round(length / speed)];
}

function timeCost({ window, earlyCost, lateCost }, time) {
  const windows = window === undefined ? [[0, HORIZON]] : window[0].length ? window : [window];
  const costOf = ([open, close]) =>
    time < open
      ? (earlyCost ?? Infinity) * (open - time)
      : time > close
        ? (lateCost ?? Infinity) * (time - close)
        : 0;
  return Math.min(...windows.map(costOf));
}

function carries(problem, vehicle, route, unit) {
  const of = (amount) => (typeof amount === 'object' ? amount[unit] : (amount ?? 0));
  const firstOf = (stop) => problem.stops[problem.pairs.find((pair) => pair[1] === stop)?.[0]];
  const given = (stop) => of(problem.stops[stop].delivery ?? firstOf(stop)?.pickup);
  let load = route.reduce(
    (sum, stop) => sum + Math.max(0, given(stop) - of(firstOf(stop)?.pickup)),
    0,
  );
  const loads = [
    load,
    ...route.map((stop) => (load += of(problem.stops[stop].pickup) - given(stop))),
  ];
  return vehicle.capacity === undefined || Math.max(...loads) <= of(vehicle.capacity);
}

/** The least cost of one route over all its timings. */
function routeCost(problem, index, route) {
  if (route.length === 0) return 0;
  const vehicle = problem.vehicles[index];
  const stops = route.map((stop) => problem.stops[stop]);
  const places = [vehicle.start, ...stops.map(({ at }) => at), vehicle.end];
  const legs = places.slice(1).map((to, i) => legOf(problem, vehicle, places[i], to));
  const distance = legs.reduce((sum, [length]) => sum + length, 0);
  let charge = 12;
  const charges = legs.map(([length], i) => (charge += (stops[i]?.amounts?.battery ?? 0) - length));
  const isSound =
    stops.every(({ vehicles }) => vehicles?.includes(index) ?? true) &&
    problem.pairs.every(([a, b]) => route.includes(a) === route.includes(b)) &&
    problem.pairs.every(([a, b]) => route.indexOf(a) <= route.indexOf(b)) &&
    ['kg', 'boxes'].every((unit) => carries(problem, vehicle, route, unit)) &&
    distance <= (vehicle.maxDistance ?? Infinity) &&
    (!problem.dimensions.battery || charges.every((each) => each >= 0 && each <= 14));
  const [open, close] = vehicle.shift;
  let best = Infinity;
  for (let departure = open; isSound && departure <= close; departure++) {
    let costs = Array.from({ length: close + 1 }, (_, time) => (time === departure ? 0 : Infinity));
    for (const [i, [, driving]] of legs.entries()) {
      const gap = driving + (stops[i - 1]?.service ?? 0);
      const own = (time) =>
        i < stops.length
          ? timeCost(stops[i], time)
          : time - departure > (vehicle.maxDuration ?? Infinity)
            ? Infinity
            : (vehicle.durationCost ?? 0) * (time - departure);
      costs = costs.map(
        (_, time, old) => Math.min(...old.slice(0, Math.max(0, time - gap + 1))) + own(time),
      );
    }
    best = Math.min(best, ...costs);
  }
  return best + (vehicle.fixedCost ?? 0) + (vehicle.distanceCost ?? 1) * distance;
}

/** Over all plans that `allows` accepts, as lists of stops by vehicle; `Infinity` if none is sound. */
export function cheapestPlan(problem, allows = (_routes) => true) {
  const known = new Map();
  const costOf = (route, vehicle) => {
    const key = `${vehicle} ${route}`;
    if (!known.has(key)) known.set(key, routeCost(problem, vehicle, route));
    return known.get(key);
  };
  function extend(routes, stop, fees) {
    if (stop === problem.stops.length)
      return allows(routes)
        ? routes.reduce((sum, route, i) => sum + costOf(route, i), fees)
        : Infinity;
    const { penalty, prize } = problem.stops[stop];
    let best =
      (penalty ?? prize) === undefined ? Infinity : extend(routes, stop + 1, fees + (penalty ?? 0));
    for (const [i, route] of routes.entries()) {
      for (let at = 0; at <= route.length; at++)
        best = Math.min(
          best,
          extend(routes.with(i, route.toSpliced(at, 0, stop)), stop + 1, fees - (prize ?? 0)),
        );
    }
    return best;
  }
  return extend(
    problem.vehicles.map(() => []),
    0,
    0,
  );
}
