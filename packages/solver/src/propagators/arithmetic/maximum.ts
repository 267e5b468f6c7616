import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import { type Floor, type Priority, type Propagator, floorOn } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';

/** `variable + offset`. */
interface Term {
  readonly variable: Variable;
  readonly offset: number;
}

/** A result with at most this many values is tied to its terms by a clause for each. */
const MAX_CLAUSES = 8;

/** Some term is at least the result. With a difference from each term, the result is their maximum. */
class SomeTermReaches implements Propagator {
  readonly priority: Priority;
  private readonly variables: readonly Variable[];
  private readonly offsets: readonly number[];
  private readonly result: Variable;

  constructor(terms: readonly Term[], result: Variable) {
    this.priority = terms.length > 4 ? 'normal' : 'fast';
    this.variables = terms.map(({ variable }: Term): Variable => variable);
    this.offsets = terms.map(({ offset }: Term): number => offset);
    this.result = result;
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onMax(variable);
    store.onMin(this.result);
  }

  propagate(store: Store): boolean {
    const { variables, offsets, result } = this;
    const least = store.min(result);
    let greatest = least - 1;
    let supports = 0;
    let support = 0;
    for (let i = 0; i < variables.length; i++) {
      const max = store.max(variables[i]) + offsets[i];
      if (max < least) continue;
      if (max > greatest) greatest = max;
      supports++;
      support = i;
    }
    if (!store.setMax(result, greatest, variables.length)) return false;
    return supports > 1 || store.setMin(variables[support], least - offsets[support], support);
  }

  /** The hint is the one term that could reach the result, or their number if that was lowered. */
  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const { variables, offsets } = this;
    let ceiling = 0 - bound;
    if (hint < variables.length) {
      ceiling = bound + offsets[hint] - 1;
      for (let i = 0; i < variables.length; i++) {
        if (i !== hint) ceiling = Math.max(ceiling, reason.max(variables[i]) + offsets[i]);
      }
      reason.atLeast(this.result, ceiling + 1);
    }
    for (let i = 0; i < variables.length; i++) {
      if (i !== hint) reason.atMost(variables[i], ceiling - offsets[i]);
    }
  }

  floors(reason: Reason, hint: number): Floor[] {
    const { variables, offsets, result } = this;
    const least = reason.min(result);
    const floors: Floor[] = [];
    reason.atLeast(result, least);
    for (const [i, variable] of variables.entries()) {
      if (i === hint) floors.push(floorOn(result, -offsets[i]));
      else if (reason.max(variable) + offsets[i] < least)
        reason.atMost(variable, least - 1 - offsets[i]);
      else floors.push(floorOn(negated(variable), -offsets[i]));
    }
    return floors;
  }
}

function termOf(extraction: Extraction, operand: Operand, sign: number): Term {
  const view = extraction.view(operand);
  const { variable, offset } =
    view.scale === 1 ? view : { variable: extraction.variable(operand), offset: 0 };
  return sign > 0 ? { variable, offset } : { variable: negated(variable), offset: 0 - offset };
}

/** The greatest of the terms, known to be at least `floor`. With a negative sign, its negation. */
function extractGreatest(
  store: Store,
  given: readonly Term[],
  floor: number,
  sign: number,
  result: Result,
): Variable | Sum {
  const minOf = ({ variable, offset }: Term): number => store.min(variable) + offset;
  const maxOf = ({ variable, offset }: Term): number => store.max(variable) + offset;
  const leader = given.reduce((a: Term, b: Term): Term => (minOf(b) > minOf(a) ? b : a));
  const terms = given.filter(
    (term: Term): boolean => term === leader || maxOf(term) > minOf(leader),
  );
  if (terms.length === 1) return new Sum(sign * leader.offset).add(sign, leader.variable);

  const min = Math.max(floor, minOf(leader));
  const max = terms.reduce((most: number, term: Term): number => Math.max(most, maxOf(term)), min);
  const outcome = sign > 0 ? result.variable(min, max) : result.variable(0 - max, 0 - min);
  const greatest = sign > 0 ? outcome : negated(outcome);
  for (const { variable, offset } of terms) store.addDifference(variable, offset, greatest);

  if (store.max(greatest) - store.min(greatest) >= MAX_CLAUSES) {
    store.post(new SomeTermReaches(terms, greatest));
    return outcome;
  }
  for (let value = store.min(greatest); value <= store.max(greatest); value++) {
    const reaches = ({ variable, offset }: Term): Literal =>
      store.atLeast(variable, value - offset);
    store.addClause([store.atMost(greatest, value - 1), ...terms.map(reaches)]);
  }
  return outcome;
}

function extremum(kind: typeof kinds.max, sign: number): Extension {
  return extractExpression(kind, {
    extract(extraction: Extraction, args: ArgsOf<typeof kind>, result: Result): Variable | Sum {
      const terms = args.terms.map((term: Operand): Term => termOf(extraction, term, sign));
      return extractGreatest(extraction.store, terms, -Infinity, sign, result);
    },
  });
}

const abs = extractExpression(kinds.abs, {
  extract(
    extraction: Extraction,
    { term }: ArgsOf<typeof kinds.abs>,
    result: Result,
  ): Variable | Sum {
    const terms = [termOf(extraction, term, 1), termOf(extraction, term, -1)];
    return extractGreatest(extraction.store, terms, 0, 1, result);
  },
});

export const extremumExtractors: readonly Extension[] = [
  extremum(kinds.max, 1),
  extremum(kinds.min, -1),
  abs,
];
