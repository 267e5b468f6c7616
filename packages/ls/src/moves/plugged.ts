import type { Constraint, IntVar, Operand } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Measure, MoveContext } from '@tutti-cp/solver';
import type { Decisions } from './decisions.js';
import type { Field, Move } from './move.js';

/** The moves that plugins have for their kinds of constraint. */
export function pluggedMoves(
  field: Field,
  decisions: Decisions,
  measures: readonly Measure[],
): Move[] {
  const { network, random, node } = field;
  const changes = new Map<number, number>();
  const context: MoveContext = {
    random,
    value: (operand: Operand): number =>
      typeof operand === 'number' ? operand : network.valueOf(node(operand)),
    set(variable: IntVar, value: number): void {
      const target = node(variable);
      if (value !== network.valueOf(target))
        changes.set(decisions.has(target) ? target.slot : -1, value);
    },
  };
  return measures.flatMap((measure: Measure): Move | [] => {
    const constraints = structureOf(field.model).conjuncts.filter(
      ({ kind }: Constraint): boolean => kind === measure.kind,
    );
    if (measure.move === undefined || constraints.length === 0 || decisions.nodes.length === 0)
      return [];
    function make(): boolean {
      changes.clear();
      measure.move?.(constraints[random.below(constraints.length)].args, context);
      network.steps += 8;
      for (const [at, value] of changes) if (at < 0 || !decisions.put(at, value)) return false;
      return changes.size > 0;
    }
    return { name: measure.kind.name, starts: decisions.nodes, isAimed: false, make };
  });
}
