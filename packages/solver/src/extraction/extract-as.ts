import type { ConstraintKind } from '@tutti-cp/concert';
import type { Literal } from '../engine/literal.js';
import type { Extraction } from './extraction.js';
import { type ConstraintExtractor, type FilterLevel, extractConstraint } from './extractor.js';
import { PredicateCheck } from './predicate-check.js';
import type { Extension } from '../registry/plugin.js';
import type { SolverConstraint } from '../custom/constraint.js';
import type { SolverContext } from '../custom/context.js';
import { requireFinished } from '../engine/returned.js';

/**
 * The extension that has each constraint of `kind` enforced by the `SolverConstraint` that `create`
 * makes. Under a logical operator, one with no violation test or opposite is replaced by a mere test
 * of the kind's predicate.
 */
export function extractAs<Args>(
  kind: ConstraintKind<Args>,
  create: (context: SolverContext, args: Args, level: FilterLevel) => SolverConstraint,
  options: Pick<ConstraintExtractor<Args>, 'priority' | 'defaultFilterLevel'> = {},
): Extension {
  const make = (context: SolverContext, args: Args, level: FilterLevel): SolverConstraint =>
    requireFinished(create(context, args, level), 'the function of extractAs', kind.name);
  const guarded =
    (truth: boolean): ConstraintExtractor<Args>['postIf'] =>
    (extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void => {
      const { context, store } = extraction;
      const constraint = make(context, args, level);
      if (constraint.isViolated === undefined || constraint.makeOpposite === undefined) {
        store.post(new PredicateCheck(extraction, kind.create(args), truth, guard));
      } else {
        context.addIf(guard, truth ? constraint : constraint.not());
      }
    };
  return extractConstraint(kind, {
    ...options,
    post: ({ context }: Extraction, args: Args, level: FilterLevel): void =>
      void context.add(make(context, args, level)),
    postIf: guarded(true),
    postNotIf: guarded(false),
  });
}
