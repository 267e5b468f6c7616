import { type Constraint, type IntVar, Model, type Operand, evaluateAt } from '@tutti-cp/concert';
import { Random } from '../branching/random.js';
import type { Measure } from '../search/measure.js';
import { type Assignment, bruteForce } from './brute-force.js';
import { describeAssignment, describeModel } from './description.js';
import { CheckError } from './fault.js';

/** What `checkMeasure` has covered, so that a test can make sure that it was not vacuous. */
export interface MeasureCounts {
  solutions: number;
  violations: number;
  /** Moves from a solution that changed something. */
  moves: number;
}

/**
 * Tests a measure on every assignment of random small instances: it finds a violation exactly where the
 * predicate does, and its move leads from a solution to a solution. Throws a `CheckError` at the first fault.
 */
export function checkMeasure<Args>(
  measure: Measure<Args>,
  build: (model: Model, random: Random) => Constraint,
  {
    seed: firstSeed = 0,
    instances = 50,
  }: { readonly seed?: number; readonly instances?: number } = {},
): MeasureCounts {
  const counts: MeasureCounts = { solutions: 0, violations: 0, moves: 0 };
  for (let seed = firstSeed; seed < firstSeed + instances; seed++) {
    const [model, random] = [new Model(), new Random(seed)];
    const constraint = build(model, random);
    if (constraint.kind !== measure.kind)
      throw new CheckError(`"${constraint}" is no "${measure.kind.name}"`);
    const assignments = bruteForce(
      model,
      model.variables.map(({ domain }: IntVar): IntVar['domain'] => domain),
    );
    if (assignments === undefined)
      throw new CheckError(`{ seed: ${seed} } has too many assignments to try`);
    const parts = measure.violations?.(constraint.args as Args);
    for (const assignment of assignments) {
      const fault = faultAt(assignment, measure, constraint, parts, random, counts);
      if (fault === undefined) continue;
      const lines = [
        `${fault}, at ${describeAssignment(model, assignment)}`,
        `in { seed: ${seed} }:`,
      ];
      throw new CheckError([...lines, ...describeModel(model.add(constraint))].join('\n  '));
    }
  }
  return counts;
}

function faultAt<Args>(
  assignment: Assignment,
  measure: Measure<Args>,
  constraint: Constraint,
  parts: readonly Operand[] | undefined,
  random: Random,
  counts: MeasureCounts,
): string | undefined {
  const args = constraint.args as Args;
  const value = evaluateAt(assignment);
  const holds = value(constraint) === 1;
  const verdict = holds ? 'holds' : 'is broken';
  counts[holds ? 'solutions' : 'violations']++;
  if (parts?.every((part: Operand): boolean => value(part) <= 0) === !holds)
    return `the constraint ${verdict}, but "violations" gives [${parts.map(value).join(', ')}]`;
  const degree = measure.degree?.(args, value);
  if (degree !== undefined && degree <= 0 !== holds)
    return `the constraint ${verdict}, but "degree" gives ${degree}`;
  if (!holds || measure.move === undefined) return undefined;
  const after = [...assignment];
  let isDropped = false;
  function set({ index, domain }: IntVar, to: number): void {
    after[index] = to;
    isDropped ||= !domain.has(to);
  }
  measure.move(args, { random, value, set });
  if (isDropped || after.every((each: number, i: number): boolean => each === assignment[i]))
    return undefined;
  counts.moves++;
  return evaluateAt(after)(constraint) === 1
    ? undefined
    : `"move" breaks the constraint by going to [${after.join(', ')}]`;
}
