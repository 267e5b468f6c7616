import type { Random } from '../src/index.js';
import loadHighs from 'highs';
import { Lines } from '../src/linear/algebra/lines.js';
import { DualSimplex, Side } from '../src/linear/simplex/dual-simplex.js';

const highs = await loadHighs();

export interface Dense {
  costs: number[];
  matrix: number[][];
  /** Of the columns, and then of the rows. */
  lower: number[];
  upper: number[];
}

export type Shape = 'plain' | 'degenerate' | 'tight' | 'badly scaled';

/** The rows are drawn around a point, which only those of a `tight` program may miss. */
export function randomProgram(random: Random, shape: Shape, size: number): Dense {
  const between = (min: number, max: number) => min + random.below(max - min + 1);
  const [columns, rows] = [between(1, size), between(1, size)];
  const isDegenerate = shape === 'degenerate';
  const density = Math.min(1, between(2, 8) / columns);
  const entry = () => (isDegenerate ? 2 * between(0, 1) - 1 : between(-9, 9));
  const lower = Array.from({ length: columns }, () => (isDegenerate ? 0 : between(-5, 2)));
  const upper = lower.map((min) => min + (isDegenerate ? 1 : between(0, 12)));
  const point = lower.map((min, j) => between(min, upper[j]));
  const costs = lower.map(() => (isDegenerate ? between(-1, 1) : between(-20, 20)));
  const matrix: number[][] = [];
  for (let i = 0; i < rows; i++) {
    const isCopy = isDegenerate && i > 0 && random.below(5) === 0;
    const row = isCopy
      ? [...matrix[random.below(i)]]
      : point.map(() => (random.fraction() < density ? entry() : 0));
    const miss = shape === 'tight' && random.below(8) === 0 ? between(-15, 15) : 0;
    const activity = row.reduce((sum, each, j) => sum + each * point[j], miss);
    const room = () => [0, isDegenerate ? 0 : between(0, 9), 1000][random.below(3)];
    matrix.push(row);
    lower.push(activity - room());
    upper.push(activity + room());
  }
  return { costs, matrix, lower, upper };
}

/** The same program in other units, which differ by up to a million either way. */
export function rescaled(random: Random, { costs, matrix, lower, upper }: Dense): Dense {
  const scales = lower.map(() => 10 ** (6 * random.fraction() - 3));
  return {
    costs: costs.map((cost, j) => cost / scales[j]),
    matrix: matrix.map((row, i) =>
      row.map((each, j) => (each * scales[costs.length + i]) / scales[j]),
    ),
    lower: lower.map((min, k) => min * scales[k]),
    upper: upper.map((max, k) => max * scales[k]),
  };
}

/** The optimum by HiGHS; `Infinity` if there is no solution. */
export function optimumOf({ costs, matrix, lower, upper }: Dense): number {
  const count = costs.length;
  const rows = linesOf(matrix);
  const data = {
    numCols: count,
    numRows: matrix.length,
    colCost: costs,
    colLower: lower.slice(0, count),
    colUpper: upper.slice(0, count),
    rowLower: lower.slice(count),
    rowUpper: upper.slice(count),
    matrix: {
      format: 'csr',
      numRows: matrix.length,
      numCols: count,
      starts: [...rows.starts, rows.used],
      indices: rows.indices.slice(0, rows.used),
      values: rows.values.slice(0, rows.used),
    },
  } as const;
  return highs.withModel(data, (model) => {
    model.options.set({ output_flag: false });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.infeasible) return Infinity;
    if (modelStatus !== highs.constants.modelStatus.optimal)
      throw new Error(`status ${modelStatus}`);
    return model.getObjectiveValue();
  });
}

function linesOf(matrix: number[][]): Lines {
  const rows = new Lines(matrix.length);
  for (const [i, row] of matrix.entries()) {
    rows.open(i, row.filter((each) => each !== 0).length);
    for (const [j, each] of row.entries()) if (each !== 0) rows.push(i, j, each);
  }
  return rows;
}

export function simplexOf({ costs, matrix, lower, upper }: Dense, random: Random, sides?: Side[]) {
  return new DualSimplex(
    {
      costs: Float64Array.from(costs),
      rows: linesOf(matrix),
      lower: Float64Array.from(lower),
      upper: Float64Array.from(upper),
    },
    {
      sides: Int8Array.from(
        sides ?? lower.map((_, k) => (k < costs.length ? Side.Lower : Side.Basic)),
      ),
      weights: new Float64Array(lower.length).fill(1),
      columnScales: undefined,
      noise: Float64Array.from(costs, () => 1 + random.fraction()),
    },
  );
}

export function finish<Result>(work: Generator<number, Result, void>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
