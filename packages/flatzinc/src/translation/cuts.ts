import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Objective,
  type Range,
  kinds,
  operandsOf,
  postOrder,
} from '@tutti-cp/concert';
import { inferRanges, propagateRanges } from '@tutti-cp/concert/structure';
import type { SolveResult } from '@tutti-cp/solver';

/** A variable of the file that the search keeps to a part of its range. */
export interface Cut {
  readonly variable: IntVar;
  readonly window: Range;
}

/** The model as the file has it, before any variable was replaced. */
interface Original {
  readonly constraints: readonly Constraint[];
  readonly objective: Objective | undefined;
}

/** Decides which of a search's claims hold of the file, though the search kept to the windows. */
export class Cuts {
  private readonly cuts: readonly Cut[];
  private readonly declared: ReadonlyMap<IntVar, Range>;
  private readonly original: Original;

  constructor(cuts: readonly Cut[], declared: ReadonlyMap<IntVar, Range>, original: Original) {
    this.cuts = cuts;
    this.declared = declared;
    this.original = original;
  }

  conclude(result: SolveResult, enumerates: boolean): SolveResult {
    const { bound, ...found } = result;
    const isExhausted =
      result.stoppedBy === undefined && (enumerates || result.status !== 'feasible');
    if (!isExhausted && bound === undefined) return result;
    const cut = this.doubtful(bound, enumerates && result.solution !== undefined, !isExhausted);
    if (cut === undefined) return result;
    if (!isExhausted) return found;
    return {
      ...found,
      status: result.solution === undefined ? 'unknown' : 'feasible',
      stoppedBy: 'goal',
      reason: `"${cut.variable}" was kept within ${cut.window.join('..')}, and may go beyond`,
    };
  }

  /** A cut that may hide a solution, or with a bound one that beats it. After a limit, time is short. */
  private doubtful(
    bound: number | undefined,
    needsEvery: boolean,
    quick: boolean,
  ): Cut | undefined {
    const { objective } = this.original;
    const constraints = [...this.original.constraints];
    if (objective !== undefined && bound !== undefined)
      constraints.push(objective.expression[objective.sense === 'minimize' ? 'lt' : 'gt'](bound));
    const variables = [...this.declared.keys()];
    const inferred = (quick ? propagateRanges : inferRanges)(constraints, variables, this.declared);
    if (inferred === undefined) return undefined;

    const ranges = new Map(
      variables.map((each: IntVar, i: number): [IntVar, Range] => [each, inferred[i]]),
    );
    const parents = parentsIn(constraints);
    return this.cuts.find(({ variable, window }: Cut): boolean => {
      const range = ranges.get(variable) as Range;
      const overhangs: Range[] = [
        [range[0], window[0]],
        [window[1], range[1]],
      ];
      const matters = (overhang: Range): boolean => {
        if (overhang[0] >= overhang[1]) return false;
        const isIdle =
          !needsEvery && makesNoDifference(variable, parents, ranges.set(variable, overhang));
        ranges.set(variable, range);
        return !isIdle;
      };
      return overhangs.some(matters);
    });
  }
}

function parentsIn(constraints: readonly Constraint[]): Map<IntExpr, IntExpr[]> {
  const parents = new Map<IntExpr, IntExpr[]>();
  for (const node of postOrder(constraints)) {
    parents.set(node, []);
    for (const operand of operandsOf(node)) parents.get(operand)?.push(node);
  }
  return parents;
}

/**
 * Whether the variable counts only in comparisons that are the same for all of its range. A solution
 * then stays one if the variable moves to the edge of its window.
 */
function makesNoDifference(
  variable: IntVar,
  parents: ReadonlyMap<IntExpr, readonly IntExpr[]>,
  ranges: ReadonlyMap<IntVar, Range>,
): boolean {
  const users = new Set(parents.get(variable));
  for (const user of users) {
    if (!kinds.linear.matches(user)) continue;
    for (const parent of parents.get(user) ?? []) users.add(parent);
    users.delete(user);
  }
  if (![...users].every(kinds.compare.matches)) return false;
  const truths = propagateRanges([], [...users], ranges);
  return truths?.every(([min, max]: Range): boolean => min === max) === true;
}
