/** A tour through 40 towns with a side constraint, by a metaheuristic of one's own. */
import {
  type IntExpr,
  type IntVar,
  MetaHeuristic,
  Model,
  type SolutionDelta,
  Solver,
  type SolverContext,
  type WorkingSolution,
  circuit,
  element,
  localSearch,
  neighbourhoods,
  sum,
} from 'tutti-cp';

const TOWNS = 40;

/** Threshold accepting: a move may be worse by a margin, which shrinks with each move. */
class Threshold extends MetaHeuristic {
  private margin: number = 60;
  private solution!: WorkingSolution;

  override start(_solver: SolverContext, solution: WorkingSolution): boolean {
    this.solution = solution;
    return true;
  }

  override isFeasible(_solver: SolverContext, delta: SolutionDelta): boolean {
    return this.solution.costOf(delta) < this.solution.cost + this.margin;
  }

  override notify(): void {
    this.margin = Math.max(0, this.margin - 0.2);
  }
}

const towns = Array.from({ length: TOWNS }, (_: unknown, i: number): number[] => [
  (i * i * 37) % 503,
  (i * i * i * 11) % 499,
]);
const distances = towns.map(([x, y]: number[]): number[] =>
  towns.map(([toX, toY]: number[]): number => Math.round(Math.hypot(x - toX, y - toY))),
);

const model = new Model();
const next = model.intVars(TOWNS, 0, TOWNS - 1, 'next');
const together = next[3].eq(20).or(next[20].eq(3));
model.add(circuit(next), together);
model.minimize(sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to))));

const { concatenate, orOpt, randomize, twoOpt } = neighbourhoods;
const { status, objective, solution } = localSearch(new Solver(model), {
  neighbourhood: randomize(concatenate(twoOpt(next), orOpt(next))),
  metaHeuristic: new Threshold(),
});
console.log(`${status}: length ${objective}`);
console.log(`towns 3 and 20 are ${solution?.value(together) === 1 ? 'adjacent' : 'apart'}`);
