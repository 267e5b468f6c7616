/** A large model for each kind. `size` counts the input: terms, cells of a matrix, or constraints. */
import * as cp from '@tutti-cp/all';
import type { Box, Constraint, FilterLevel, IntExpr, IntVar, Kind, Model } from '@tutti-cp/all';

export interface Case {
  /** The kind that the case is for. */
  readonly kind: Kind;
  /** The kind's name, and what sets the case apart from its others. */
  readonly name: string;
  readonly size: number;
  readonly level: FilterLevel | undefined;
  build(model: Model, size: number): unknown;
}

/** The sizes of "Size" in docs/constraints.md. */
const TERMS = 100_000;
const CELLS = 1_000_000;
const CONSTRAINTS = 1_000_000;
const EXPRESSIONS = 100_000;
const STOPS = 20_000;

const { kinds } = cp;
const random = new cp.Random(1);

function repeat<Item>(count: number, make: (i: number) => Item): Item[] {
  return Array.from({ length: count }, (_: unknown, i: number): Item => make(i));
}

function numbers(count: number, min: number, max: number): number[] {
  return repeat(count, (): number => min + random.below(max - min + 1));
}

function indices(model: Model, count: number): IntVar[] {
  return model.intVars(count, 0, count - 1);
}

function side(cells: number): number {
  return Math.floor(Math.sqrt(cells));
}

function of(kind: Kind, variant: string, size: number, build: Case['build']): Case {
  return { kind, name: `${kind.name} ${variant}`.trim(), size, level: undefined, build };
}

/** One constraint that must hold. */
function one(
  kind: Kind,
  variant: string,
  size: number,
  make: (model: Model, size: number) => Constraint,
): Case {
  return of(kind, variant, size, (model: Model, n: number): Model => model.add(make(model, n)));
}

/** A ring of small constraints, each on three neighbours. */
function ring(
  kind: Kind,
  size: number,
  make: (x: IntVar, y: IntVar, z: IntVar) => Constraint,
): Case {
  return of(kind, 'ring', size, (model: Model, n: number): void => {
    const x = model.intVars(n, 1, 100);
    for (let i = 0; i < n; i++) model.add(make(x[i], x[(i + 1) % n], x[(i + 7) % n]));
  });
}

function atLevels(plain: Case, ...levels: FilterLevel[]): Case[] {
  const at = (level: FilterLevel): Case => ({ ...plain, name: `${plain.name} ${level}`, level });
  return [plain, ...levels.map(at)];
}

function reified(model: Model, constraint: Constraint): Constraint {
  return model.boolVar().iff(constraint);
}

function comparisons(model: Model, count: number): Constraint[] {
  const x = model.intVars(count + 1, 0, 100);
  return repeat(count, (i: number): Constraint => x[i].le(x[i + 1]));
}

function packing(model: Model, items: number): Constraint {
  const bins = Math.ceil(items / 6);
  const loads = model.intVars(bins, 0, 110);
  return cp.binPacking(model.intVars(items, 0, bins - 1), numbers(items, 1, 30), loads);
}

function tallies(model: Model, terms: number): Constraint {
  const values = repeat(terms / 10, (value: number): number => value);
  const counts = model.intVars(values.length, 5, 15);
  return cp.cardinality(model.intVars(terms, 0, values.length - 1), values, counts);
}

function word(model: Model, length: number): Constraint {
  const step = (i: number): number[] => [Math.floor(i / 10), i % 10, random.below(100)];
  const automaton = { start: 0, accepting: [0], transitions: repeat(1000, step) };
  return cp.regular(model.intVars(length, 0, 9), automaton);
}

function rows(cells: number, width: number, max: number): number[][] {
  return repeat(cells / width, (): number[] => numbers(width, 0, max));
}

function tourLength(next: readonly IntVar[]): IntExpr {
  const [x, y] = repeat(2, (): number[] => numbers(next.length, 0, 10_000));
  const from = (i: number): number[] =>
    repeat(next.length, (j: number): number => Math.round(Math.hypot(x[i] - x[j], y[i] - y[j])));
  return cp.sum(repeat(next.length, (i: number): IntExpr => cp.element(from(i), next[i])));
}

function fleet(next: readonly IntVar[]): Constraint {
  const vehicles = Math.ceil(next.length / 15);
  const demands = numbers(next.length, 1, 9).fill(0, 0, vehicles);
  return cp.routes(next, { capacities: numbers(vehicles, 100, 100), demands });
}

function tours(kind: Kind, make: (next: IntVar[]) => Constraint): Case[] {
  return [
    one(kind, '', TERMS, (model: Model, n: number): Constraint => make(indices(model, n))),
    of(kind, 'with distances', CELLS, (model: Model, cells: number): void => {
      const next = indices(model, side(cells));
      model.add(make(next)).minimize(tourLength(next));
    }),
  ];
}

/** Tasks whose latest end is to be early. */
function tasks(model: Model, count: number): cp.Interval[] {
  const task = (duration: number): cp.Interval =>
    cp.intervalVar(model, { start: [0, 20 * count], duration });
  const all = numbers(count, 1, 20).map(task);
  model.minimize(cp.max(all.map(({ end }: cp.Interval): IntExpr => end)));
  return all;
}

/** A square container, and boxes that fill about half of it. */
function boxes(model: Model, count: number): [Box, Box[]] {
  const width = 15 * side(count);
  const box = (): Box => new cp.Box(model.intVars(2, 0, width), numbers(2, 1, 20));
  return [new cp.Box([0, 0], [width, width]), repeat(count, box)];
}

function contained(model: Model, count: number): [Box, Box[]] {
  const [container, all] = boxes(model, count);
  for (const box of all) model.add(container.contains(box));
  return [container, all];
}

const expressions: Case[] = [
  one(kinds.linear, '', TERMS, (model: Model, n: number): Constraint =>
    cp.scalarProduct(numbers(n, 1, 100), model.intVars(n, 0, 10)).eq(100 * n),
  ),
  ring(kinds.times, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint =>
    x.times(y).ge(z.plus(5)),
  ),
  ring(kinds.div, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint => x.div(y).le(z)),
  ring(kinds.mod, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint => x.mod(y).le(z)),
  ring(kinds.pow, EXPRESSIONS, (x: IntVar, y: IntVar): Constraint => x.pow(3).ge(y.plus(5))),
  ring(kinds.abs, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint =>
    x.minus(y).abs().le(z),
  ),
  ring(kinds.conditional, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint =>
    cp.conditional(x.le(y), y, z).ge(9),
  ),
  of(kinds.min, '', TERMS, (model: Model, n: number): Model =>
    model.maximize(cp.min(model.intVars(n, 0, n))),
  ),
  of(kinds.max, '', TERMS, (model: Model, n: number): Model =>
    model.maximize(cp.max(model.intVars(n, 0, n))),
  ),
  of(kinds.element, 'of numbers', TERMS, (model: Model, n: number): Model =>
    model.maximize(cp.element(numbers(n, 0, n), model.intVar(0, n - 1))),
  ),
  of(kinds.element, 'of variables', TERMS, (model: Model, n: number): Model =>
    model.maximize(cp.element(indices(model, n), model.intVar(0, n - 1))),
  ),
  one(kinds.count, 'of a number', TERMS, (model: Model, n: number): Constraint =>
    cp.count(indices(model, n), 7).eq(n / 2),
  ),
  one(kinds.count, 'of a variable', TERMS, (model: Model, n: number): Constraint =>
    cp.count(model.intVars(n, 0, 20), model.intVar(0, 20)).eq(n / 2),
  ),
];

const logic: Case[] = [
  ring(kinds.compare, CONSTRAINTS, (x: IntVar, y: IntVar): Constraint => x.le(y)),
  one(kinds.member, '', TERMS, (model: Model, n: number): Constraint =>
    model.intVar(0, 100 * n).in(numbers(n, 0, 100 * n)),
  ),
  one(kinds.and, '', TERMS, (model: Model, n: number): Constraint => cp.and(comparisons(model, n))),
  one(kinds.and, 'reified', TERMS, (model: Model, n: number): Constraint =>
    reified(model, cp.and(comparisons(model, n))),
  ),
  one(kinds.or, '', TERMS, (model: Model, n: number): Constraint => cp.or(comparisons(model, n))),
  one(kinds.xor, '', TERMS, (model: Model, n: number): Constraint => cp.xor(comparisons(model, n))),
  ring(kinds.not, EXPRESSIONS, (x: IntVar, y: IntVar): Constraint => x.eq(y).not()),
  ring(kinds.iff, EXPRESSIONS, (x: IntVar, y: IntVar, z: IntVar): Constraint =>
    x.le(y).iff(y.le(z)),
  ),
];

const globals: Case[] = [
  ...atLevels(
    one(kinds.allDifferent, '', TERMS, (model: Model, n: number): Constraint =>
      cp.allDifferent(indices(model, n)),
    ),
    'extended',
  ),
  one(kinds.allDifferent, 'reified', TERMS, (model: Model, n: number): Constraint =>
    reified(model, cp.allDifferent(indices(model, n))),
  ),
  of(kinds.allDifferent, 'many', TERMS, (model: Model, n: number): void => {
    for (let i = 0; i < n; i += 500) model.add(cp.allDifferent(indices(model, 500)));
  }),
  ...atLevels(one(kinds.binPacking, '', TERMS, packing), 'extended'),
  ...atLevels(one(kinds.cardinality, '', TERMS, tallies), 'extended'),
  one(kinds.regular, '', TERMS, word),
  one(kinds.table, 'of few values', CELLS, (model: Model, n: number): Constraint =>
    cp.table(model.intVars(5, 0, 29), rows(n, 5, 29)),
  ),
  one(kinds.table, 'of many values', CELLS, (model: Model, n: number): Constraint =>
    cp.table(model.intVars(5, 0, n / 50), rows(n, 5, n / 50)),
  ),
  one(kinds.table, 'forbidden', CELLS, (model: Model, n: number): Constraint =>
    cp.forbiddenTable(model.intVars(5, 0, 29), rows(n, 5, 29)),
  ),
  one(kinds.lexicographic, '', TERMS, (model: Model, n: number): Constraint =>
    cp.lexLess(model.intVars(n / 2, 0, 9), model.intVars(n / 2, 0, 9)),
  ),
];

const plugins: Case[] = [
  ...tours(kinds.circuit, cp.circuit),
  ...tours(kinds.subCircuit, (next: IntVar[]): Constraint =>
    cp.subCircuit(next).and(next[0].ne(0)),
  ),
  ...tours(kinds.routes, fleet),
  of(kinds.fleet, '', STOPS, (model: Model, n: number): void => {
    const stopAt = (open: number): cp.StopOptions => ({
      at: [random.below(1000), random.below(1000)],
      delivery: 1 + random.below(9),
      window: [open, open + 300],
    });
    const vehicles = [{ count: n / 5, depot: [500, 500] as const, capacity: 100 }];
    model.minimize(cp.routing(model, { vehicles, stops: numbers(n, 800, 5000).map(stopAt) }).cost);
  }),
  one(kinds.inverse, '', TERMS, (model: Model, n: number): Constraint =>
    cp.inverse(indices(model, n / 2), indices(model, n / 2)),
  ),
  one(kinds.noOverlap, '', TERMS, (model: Model, n: number): Constraint =>
    cp.noOverlap(tasks(model, n)),
  ),
  one(kinds.noOverlap, 'with setups', CELLS, (model: Model, cells: number): Constraint => {
    const n = side(cells);
    return cp.noOverlap(tasks(model, n), { setups: rows(n * n, n, 5) });
  }),
  one(kinds.cumulative, '', TERMS, (model: Model, n: number): Constraint =>
    cp.cumulative(tasks(model, n), numbers(n, 1, 5), 12),
  ),
  of(kinds.sequence, '', STOPS, (model: Model, n: number): unknown =>
    cp.sequence(model, tasks(model, n), { types: numbers(n, 0, 4), setups: rows(25, 5, 5) }),
  ),
  one(kinds.calendar, '', TERMS, (model: Model, n: number): Constraint =>
    cp.calendar(tasks(model, n), {
      closed: numbers(n / 10, 0, 20 * n).map((from: number): cp.Range => [from, from + 9]),
    }),
  ),
  one(kinds.reservoir, '', STOPS, (model: Model, n: number): Constraint =>
    cp.reservoir(
      tasks(model, n).map(({ end }: cp.Interval, i: number): cp.StockChange => ({
        at: end,
        amount: i % 2 === 0 ? 3 : -2,
      })),
    ),
  ),
  of(kinds.box, 'many', EXPRESSIONS, (model: Model, n: number): Model =>
    model.add(repeat(n, (): Box => new cp.Box(model.intVars(2, 0, 99), model.intVars(2, -9, 9)))),
  ),
  of(kinds.boxContains, 'many', EXPRESSIONS, contained),
  of(kinds.boxesInDimension, 'many', EXPRESSIONS, (model: Model, n: number): void => {
    const [container, all] = contained(model, n);
    for (let i = 1; i < n; i++) model.add(container.notOverlapInDimension(all[i - 1], all[i], 0));
  }),
  one(kinds.boxNotOverlap, '', TERMS, (model: Model, n: number): Constraint =>
    contained(model, n)[0].getNotOverlapConstraint(),
  ),
  one(kinds.disjointBoxes, '', TERMS, (model: Model, n: number): Constraint =>
    cp.disjointBoxes(boxes(model, n)[1]),
  ),
];

export const CASES: readonly Case[] = [...expressions, ...logic, ...globals, ...plugins];
