import type { Constraint, ConstraintKind, Domain, ExpressionKind, Kind } from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import type { Literal, Variable } from '../engine/literal.js';
import { type Extension, ExtensionPoint } from '../registry/plugin.js';
import type { Digits } from '../primitives/digits.js';
import type { Extraction } from './extraction.js';
import type { Sum } from '../primitives/sum.js';

/** How much a constraint prunes. Each level prunes at least as much as the one before. */
export type FilterLevel = 'low' | 'basic' | 'medium' | 'extended';

export const FILTER_LEVELS: readonly FilterLevel[] = ['low', 'basic', 'medium', 'extended'];

/** Whether `level` is `least` or above. */
export function reachesLevel(level: FilterLevel, least: FilterLevel): boolean {
  return FILTER_LEVELS.indexOf(level) >= FILTER_LEVELS.indexOf(least);
}

interface Extractor {
  /** Of several extractors for one kind the highest wins. The default, and the built-in ones', is 0. */
  readonly priority?: number;
}

/**
 * Turns constraints of one kind into clauses, differences and propagators.
 *
 * One of `post`, `postIf` and `decompose` is enough. Under a logical operator the solver uses
 * `postIf` and `postNotIf`, or else `decompose`, or else it tests the kind's predicate on fixed values.
 */
export interface ConstraintExtractor<Args> extends Extractor {
  /** The default is `basic`. */
  readonly defaultFilterLevel?: FilterLevel;
  /** Enforces the constraint. */
  post?(extraction: Extraction, args: Args, level: FilterLevel): void;
  /** Enforces `guard → constraint`. */
  postIf?(extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void;
  /** Enforces `guard → not constraint`. */
  postNotIf?(extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void;
  /** A literal that is equivalent to the constraint, if there is one that needs no new constraints. */
  literal?(extraction: Extraction, args: Args): Literal | undefined;
  /** An equivalent constraint of other kinds. */
  decompose?(args: Args): Constraint;
}

/** Where the value of an expression goes. */
export interface Result {
  /** Whether the model requires the expression to be defined. If not, it may take any value there. */
  readonly mustBeDefined: boolean;
  /** A variable to hold the value, which is known to lie in the range. Call at most once. */
  variable(min: number, max: number): Variable;
  /** The same for a value that is known to lie in the domain. */
  variableIn(domain: Domain): Variable;
  /** @internal The same for a range that may be too wide for a variable. */
  digits(min: number, max: number): Digits;
}

/** Turns expressions of one kind into a variable or sum. It must not constrain the operands. */
export interface ExpressionExtractor<Args> extends Extractor {
  extract(extraction: Extraction, args: Args, result: Result): Variable | Sum;
}

/** An extractor with the kind that it is for. */
export interface KindExtractor {
  readonly kind: Kind;
  readonly extractor: ConstraintExtractor<unknown> | ExpressionExtractor<unknown>;
}

/** Where plugins say how a kind is extracted. `extractConstraint` makes the contributions. */
export const extractors: ExtensionPoint<KindExtractor> = new ExtensionPoint('extractors');

/** The extension that has constraints of `kind` extracted by `extractor`. */
export function extractConstraint<Args>(
  kind: ConstraintKind<Args>,
  extractor: ConstraintExtractor<Args>,
): Extension {
  return extractors.of({ kind, extractor });
}

/** The extension that has expressions of `kind` extracted by `extractor`. */
export function extractExpression<Args>(
  kind: ExpressionKind<Args>,
  extractor: ExpressionExtractor<Args>,
): Extension {
  return extractors.of({ kind, extractor });
}

/** For where the extractor of an expression overflows. If it gives nothing, the values get a limit. */
export type WideForm<Args> = (
  extraction: Extraction,
  args: Args,
  result: Result,
) => Sum | undefined;

export const wideForms: ExtensionPoint<readonly [Kind, WideForm<never>]> = new ExtensionPoint(
  'wide forms',
);

/**
 * Looks at the model as a whole, and adds what follows from several constraints together. It runs
 * after each extraction, so again when the model has grown; `Extraction.state` remembers what is done.
 */
export type Strengthener = (extraction: Extraction) => void;

/** Where plugins add strengtheners. */
export const strengtheners: ExtensionPoint<Strengthener> = new ExtensionPoint('strengtheners');

/** `postIf` and `postNotIf` from one function that enforces `guard → constraint is truth`, perhaps in steps. */
export function eitherWay<Args>(
  post: (
    extraction: Extraction,
    args: Args,
    truth: boolean,
    guard: Literal,
    level: FilterLevel,
  ) => Work | void,
): ConstraintExtractor<Args> {
  const way =
    (truth: boolean): ConstraintExtractor<Args>['postIf'] =>
    (extraction: Extraction, args: Args, guard: Literal, level: FilterLevel): void => {
      const work = post(extraction, args, truth, guard, level);
      if (work) extraction.inSteps(work);
    };
  return { postIf: way(true), postNotIf: way(false) };
}
