/** The rows of comparisons and connectives. Each holds `unless` a sum of 0/1 terms is positive. */
import { type ArgsOf, type Constraint, type Range, kinds } from '@tutti-cp/concert';
import { type Row, rowOf } from '@tutti-cp/concert/structure';
import { Sum, type Work } from '@tutti-cp/solver';
import type { Builder } from './builder.js';

/** `1 - sum`. */
export function complement(sum: Sum): Sum {
  return new Sum(1).addSum(-1, sum);
}

/** Adds rows that hold if the constraint is `truth`. */
export function* relaxCondition(
  builder: Builder,
  constraint: Constraint,
  truth: boolean,
  unless: Sum,
): Work {
  if (builder.min(unless) > 0) return;
  if (kinds.not.matches(constraint)) {
    builder.require(constraint.args.operand, !truth, unless);
  } else if (kinds.and.matches(constraint) || kinds.or.matches(constraint)) {
    const { operands } = constraint.args;
    if ((constraint.kind === kinds.or) === truth) relaxSome(builder, constraint, truth, unless);
    else for (const operand of operands) builder.require(operand, truth, unless);
  } else {
    const row = rowOf(truth ? constraint : constraint.not());
    if (row !== undefined) yield* relaxRow(builder, row, unless);
  }
}

/** Adds rows that tie the constraint to `holds`, which is 1 exactly when it does. */
export function* relaxTruth(builder: Builder, constraint: Constraint, holds: Sum): Work {
  const row = constraint.partial ? undefined : rowOf(constraint);
  const test = row === undefined ? membershipOf(builder, constraint) : valueTestOf(builder, row);
  if (test !== undefined) return builder.equal(test.addSum(-1, holds), 0);
  yield* relaxCondition(builder, constraint, true, complement(holds));
  yield* relaxCondition(builder, constraint, false, holds);
}

function* relaxRow(builder: Builder, row: Row, unless: Sum): Work {
  const test = valueTestOf(builder, row);
  if (test !== undefined) return builder.atMost(complement(test), 0, unless);
  if (row.relation === 'ne') return;
  yield* builder.prepare(row.form);
  if (row.relation === 'le') builder.atMost(builder.sumOf(row.form), 0, unless);
  else builder.equal(builder.sumOf(row.form), 0, unless);
}

/** For a row that compares one term with a value, the sum that is 1 when it holds. */
function valueTestOf(builder: Builder, { form, relation }: Row): Sum | undefined {
  if (relation === 'le' || form.terms.size !== 1) return undefined;
  const [[term, coefficient]] = form.terms;
  if (Math.abs(coefficient) !== 1) return undefined;
  const isEqual = builder.equals(term, 0 - coefficient * form.constant);
  return relation === 'eq' ? isEqual : complement(isEqual);
}

function membershipOf(builder: Builder, constraint: Constraint): Sum | undefined {
  if (!kinds.member.matches(constraint) || constraint.partial) return undefined;
  const { term, ranges } = constraint.args;
  const choices = builder.choices(term);
  if (choices === undefined) return undefined;
  const isMember = new Sum();
  for (const [value, isTaken] of choices) {
    const covers = ([min, max]: Range): boolean => min <= value && value <= max;
    if (ranges.some(covers)) isMember.addSum(1, isTaken);
  }
  return isMember;
}

/**
 * Some operand is `truth`: a clause, or one compound operand that the others guard. A choice among
 * several compound ones is left out. Its rows would say next to nothing until the search had chosen,
 * and the engine keeps that choice to itself.
 */
function relaxSome(builder: Builder, junction: Constraint, truth: boolean, unless: Sum): void {
  const simple: Constraint[] = [];
  const compound: Constraint[] = [];
  const parts = new Set([junction]);
  for (const part of parts) {
    if (part.kind === junction.kind) {
      for (const operand of (part.args as ArgsOf<typeof kinds.or>).operands) parts.add(operand);
    } else if (builder.extraction.existingLiteral(part) !== undefined) {
      simple.push(part);
    } else if (compound.push(part) > 1) {
      break;
    }
  }
  builder.spend(parts.size);
  if (compound.length > 1) return;
  const excuses = unless.times(1);
  for (const operand of simple) {
    const holds = builder.sum(operand);
    excuses.addSum(1, truth ? holds : complement(holds));
  }
  if (compound.length === 0) builder.atMost(excuses.times(-1), -1);
  else builder.require(compound[0], truth, excuses);
}
