/** Times the built-in linear propagator against an external one, on the same search tree. */
import { Model, scalarProduct } from '@tutti-cp/concert';
import { Random, Solver, generate } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { budget, budgetPlugin } from './external-linear.js';

const ROUNDS = 9;
const FAILURES = 20_000;

/** A market split problem (Cornuéjols and Dawande, IPCO 1998): nothing but long linear constraints. */
function run(isExternal: boolean, learning: boolean): { milliseconds: number; decisions: number } {
  const random = new Random(1);
  const model = new Model();
  const amounts = model.intVars(50, 0, 1);
  for (let row = 0; row < 6; row++) {
    const weights = amounts.map((): number => 1 + random.below(99));
    const half = Math.floor(weights.reduce((a: number, b: number): number => a + b) / 2);
    for (const sign of [1, -1]) {
      const prices = weights.map((weight: number): number => sign * weight);
      const limit = sign * half;
      model.add(
        isExternal
          ? budget.create({ prices, amounts, limit })
          : scalarProduct(prices, amounts).le(limit),
      );
    }
  }
  const solver = new Solver(model, { plugins: [budgetPlugin] });
  const failureLimit = learning ? FAILURES : 5 * FAILURES;
  const { seconds, decisions } = solver.solve({
    goal: generate(amounts),
    failureLimit,
    learning,
  }).statistics;
  return { milliseconds: 1000 * seconds, decisions };
}

export function compareLinear(): void {
  const rows = [true, false].map((learning: boolean): string[] => {
    const times: number[][] = [[], []];
    const decisions = [0, 0];
    for (let round = 0; round < 2 * ROUNDS; round++) {
      const result = run(round % 2 === 1, learning);
      times[round % 2].push(result.milliseconds);
      decisions[round % 2] = result.decisions;
    }
    const [own, external] = times.map(
      (each: number[]): number => each.sort((a: number, b: number): number => a - b)[ROUNDS >> 1],
    );
    const label = learning ? 'with learning' : 'without';
    return [
      label,
      decisions.join(' / '),
      own.toFixed(0),
      external.toFixed(0),
      (external / own).toFixed(2),
    ];
  });
  console.log(
    `${formatTable(['linear propagator', 'decisions', 'built-in ms', 'external ms', 'ratio'], rows)}\n`,
  );
}
