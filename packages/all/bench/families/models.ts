/** Plain models of four families, as a user would write them. Each has a check that knows no solver. */
import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Model,
  type Operand,
  allDifferent,
  element,
  max,
  or,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';

/** The cost of the values of the model's first variables, or `NaN` if they are no solution. */
export type Check = (values: readonly number[]) => number;

export interface Family {
  /** The best known value of each file. */
  readonly files: Readonly<Record<string, number>>;
  build(model: Model, text: string): Check;
}

const range = (count: number): number[] => [...Array(count).keys()];
const numbersIn = (text: string): number[] => text.trim().split(/\s+/).map(Number);
const total = (numbers: readonly number[]): number =>
  numbers.reduce((a: number, b: number): number => a + b, 0);
const isPermutation = (values: readonly number[], count: number): boolean =>
  new Set(values.slice(0, count)).size === count;

/** DIMACS graphs: the fewest colours. */
function colouring(model: Model, text: string): Check {
  const lines = text.split('\n');
  const count = Number(
    lines.find((line: string): boolean => line.startsWith('p'))?.split(/\s+/)[2],
  );
  const edges = lines
    .filter((line: string): boolean => line.startsWith('e'))
    .map((line: string): number[] =>
      numbersIn(line.slice(1)).map((end: number): number => end - 1),
    );
  const colours = model.intVars(count, 1, count);
  model
    .add(edges.map(([a, b]: number[]): Constraint => colours[a].ne(colours[b])))
    .minimize(max(colours));
  return (values: readonly number[]): number =>
    edges.some(([a, b]: number[]): boolean => values[a] === values[b]) ? NaN : Math.max(...values);
}

/** OR-Library's set covering: the cheapest columns that cover all rows. */
function covering(model: Model, text: string): Check {
  const data = numbersIn(text);
  const costs = data.slice(2, 2 + data[1]);
  const rows: number[][] = [];
  for (let at = 2 + costs.length; at < data.length; at += 1 + data[at])
    rows.push(data.slice(at + 1, at + 1 + data[at]).map((column: number): number => column - 1));
  const taken = model.boolVars(costs.length);
  model.add(
    rows.map((row: number[]): Constraint =>
      or(row.map((column: number): Constraint => taken[column])),
    ),
  );
  model.minimize(scalarProduct(costs, taken));
  return (values: readonly number[]): number =>
    rows.every((row: number[]): boolean =>
      row.some((column: number): boolean => values[column] === 1),
    )
      ? total(costs.map((cost: number, column: number): number => cost * values[column]))
      : NaN;
}

/** QAPLIB: a site for each facility, so that flows times distances are least. */
function quadratic(model: Model, text: string): Check {
  const [count, ...data] = numbersIn(text);
  const [flows, distances] = [data.slice(0, count ** 2), data.slice(count ** 2)];
  const pairs = range(count ** 2).filter((pair: number): boolean => flows[pair] !== 0);
  const ends = (pair: number): number[] => [Math.floor(pair / count), pair % count];
  const sites = model.intVars(count, 0, count - 1);
  const lengths = pairs
    .map(ends)
    .map(([a, b]: number[]): IntExpr => element(distances, sites[a].times(count).plus(sites[b])));
  model.add(allDifferent(sites));
  model.minimize(
    scalarProduct(
      pairs.map((pair: number): number => flows[pair]),
      lengths,
    ),
  );
  return (values: readonly number[]): number => {
    const costOf = (pair: number): number =>
      flows[pair] * distances[values[ends(pair)[0]] * count + values[ends(pair)[1]]];
    return isPermutation(values, count) ? total(pairs.map(costOf)) : NaN;
  };
}

/** Taillard's permutation flow shops: the numbers of jobs and machines, and a row of times for each machine. */
function flowShop(model: Model, text: string): Check {
  const [jobs, machines, ...data] = numbersIn(text);
  const times = range(machines).map((machine: number): number[] =>
    data.slice(machine * jobs, (machine + 1) * jobs),
  );
  const order = model.intVars(jobs, 0, jobs - 1);
  const ends = times.map((): IntVar[] => model.intVars(jobs, 0, total(data)));
  for (const [machine, row] of ends.entries()) {
    for (const [place, end] of row.entries()) {
      const before: Operand[] = [row[place - 1] ?? 0, ends[machine - 1]?.[place] ?? 0];
      model.add(
        before.map((each: Operand): Constraint =>
          end.ge(sum([each, element(times[machine], order[place])])),
        ),
      );
    }
  }
  model.add(allDifferent(order)).minimize(ends[machines - 1][jobs - 1]);
  return (values: readonly number[]): number => {
    const free = times.map((): number => 0);
    for (const job of values.slice(0, jobs))
      for (const machine of range(machines))
        free[machine] = Math.max(free[machine], free[machine - 1] ?? 0) + times[machine][job];
    return isPermutation(values, jobs) ? free[machines - 1] : NaN;
  };
}

/** By the name of the folder with their files. */
export const FAMILIES: Readonly<Record<string, Family>> = {
  colouring: {
    build: colouring,
    files: { 'DSJC125.5.col': 17, 'DSJC250.5.col': 28, 'DSJC500.1.col': 12, 'le450_25c.col': 25 },
  },
  covering: {
    build: covering,
    files: { 'scpa1.txt': 253, 'scpc1.txt': 227, 'scpnre1.txt': 29, 'scpnrg1.txt': 176 },
  },
  quadratic: {
    build: quadratic,
    files: { 'tai30a.dat': 1818146, 'tho40.dat': 240516, 'sko49.dat': 23386 },
  },
  'flow-shop': {
    build: flowShop,
    files: { 'ta041.txt': 2991, 'ta051.txt': 3846, 'ta071.txt': 5770 },
  },
};
