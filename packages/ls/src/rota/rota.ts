/** A model as lines of variables, such as the days of one person, that only sums link. */
import {
  Constraint,
  type IntExpr,
  type IntVar,
  type Model,
  type Operand,
  kinds,
} from '@tutti-cp/concert';
import { LinearForm, groupBy, rowOf } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { type Column, MAX_VALUES, type Pattern, PatternReader, areAll } from './patterns.js';

/** A hard sum within a line that spans no more variables than this is a pattern, and a longer one a total. */
const WINDOW = 10;
/** Each total slows the search of its line. */
const MAX_TOTALS = 48;
const MIN_MEAN_LENGTH = 4;

/** A pattern that counts for `factor` if it holds. */
export interface Share {
  readonly pattern: Pattern;
  readonly factor: number;
}

export interface Tally {
  readonly constant: number;
  readonly columns: readonly Column[];
  readonly shares: readonly Share[];
}

/** A tally that is not to be above 0. Each unit above costs `weight`, or with `isStep` only the first does. */
export interface Limit extends Tally {
  readonly weight: number;
  readonly isStep: boolean;
}

export interface Line {
  readonly variables: readonly IntVar[];
  readonly rules: Pattern[];
  readonly totals: Limit[];
}

export interface Rota {
  readonly lines: readonly Line[];
  /** By the index of a variable. */
  readonly lineOf: readonly number[];
  /** The limits on several lines. */
  readonly links: readonly Limit[];
  /** The rest of the objective. */
  readonly cost: Tally;
}

/** Nothing, unless that is all of the model. */
export function* rotaOf(
  model: Model,
  conjuncts: readonly Constraint[],
  objective: LinearForm,
): Work<Rota | undefined> {
  if (model.variables.some(({ domain }: IntVar): boolean => domain.size > MAX_VALUES))
    return undefined;
  const reader = new PatternReader(model);
  const choices = new Set(conjuncts.filter(reader.takesAsChoice, reader));
  yield 8 * conjuncts.length;
  const [rules, limits, sums]: [Pattern[], Limit[], [Constraint, Limit[]][]] = [[], [], []];
  for (const constraint of conjuncts) {
    const own =
      !choices.has(constraint) && reader.columnOf(constraint) === undefined
        ? hardLimitsOf(constraint, reader)
        : undefined;
    const pattern = own === undefined ? reader.patternOf(constraint) : undefined;
    if (own !== undefined) sums.push([constraint, own]);
    else if (pattern !== undefined) rules.push(pattern);
    else return undefined;
    yield 8 * (own?.[0].columns.length ?? 4);
  }
  const rest = LinearForm.of(objective.constant);
  for (const [term, weight] of objective.terms) {
    const own =
      weight > 0 && reader.columnOf(term) === undefined
        ? softLimitsOf(term, weight, reader)
        : undefined;
    if (own === undefined) rest.add(weight, term);
    else limits.push(...own);
    yield 8 * (own?.[0].columns.length ?? 1);
  }
  const cost = tallyOf(rest, reader);
  if (cost === undefined) return undefined;

  const shares = [
    cost,
    ...limits,
    ...sums.flatMap(([, own]: [Constraint, Limit[]]): Limit[] => own),
  ].flatMap((each: Tally): readonly Share[] => each.shares);
  const groups = linesOf(model, [
    ...rules,
    ...shares.map(({ pattern }: Share): Pattern => pattern),
  ]);
  if (groups.length < 2 || groups.length * MIN_MEAN_LENGTH > model.variables.length)
    return undefined;
  const [lineOf, positions] = [0, 1].map((): number[] => model.variables.map((): number => 0));
  for (const [line, variables] of groups.entries())
    for (const [at, { index }] of variables.sort(reader.byRank).entries())
      [lineOf[index], positions[index]] = [line, at];
  const indicesOf = ({ columns, shares: own }: Tally): number[] => [
    ...columns.map(({ variable }: Column): number => variable.index),
    ...own.map(({ pattern }: Share): number => pattern.variables[0].index),
  ];
  const isLocal = (indices: readonly number[]): boolean =>
    indices.every((index: number): boolean => lineOf[index] === lineOf[indices[0]]);
  for (const [constraint, own] of sums) {
    const indices = indicesOf(own[0]);
    const isShort =
      isLocal(indices) &&
      indices.every(
        (index: number): boolean => Math.abs(positions[index] - positions[indices[0]]) < WINDOW,
      );
    const pattern = isShort ? reader.patternOf(constraint) : undefined;
    if (pattern === undefined) limits.push(...own);
    else rules.push(pattern);
    yield indices.length;
  }
  const lines = groups.map((variables: IntVar[]): Line => ({ variables, rules: [], totals: [] }));
  const links: Limit[] = [];
  for (const rule of rules) lines[lineOf[rule.variables[0].index]].rules.push(rule);
  for (const limit of limits) {
    const indices = indicesOf(limit);
    (indices.length > 0 && isLocal(indices) ? lines[lineOf[indices[0]]].totals : links).push(limit);
  }
  return lines.every(({ totals }: Line): boolean => totals.length <= MAX_TOTALS)
    ? { lines, lineOf, links, cost }
    : undefined;
}

function tallyOf(form: LinearForm, reader: PatternReader): Tally | undefined {
  const [columns, shares]: [Column[], Share[]] = [[], []];
  for (const [term, factor] of form.terms) {
    const own = reader.columnsOf(term, factor);
    const pattern =
      own === undefined && term instanceof Constraint ? reader.patternOf(term) : undefined;
    if (pattern !== undefined) shares.push({ pattern, factor });
    else if (own === undefined) return undefined;
    else for (const column of own) columns.push(column);
  }
  return form.isExact ? { constant: form.constant, columns, shares } : undefined;
}

function limitsOf(
  form: LinearForm,
  signs: readonly number[],
  weight: number,
  isStep: boolean,
  reader: PatternReader,
): Limit[] | undefined {
  const limits = signs.map((sign: number): Limit | undefined => {
    const tally = tallyOf(new LinearForm().add(sign, form), reader);
    return tally && { ...tally, weight, isStep };
  });
  return areAll(limits) ? limits : undefined;
}

function hardLimitsOf(
  constraint: Constraint,
  reader: PatternReader,
  weight: number = Infinity,
): Limit[] | undefined {
  const { form, relation = 'ne' } = rowOf(constraint) ?? {};
  return form && relation !== 'ne'
    ? limitsOf(form, relation === 'eq' ? [1, -1] : [1], weight, weight < Infinity, reader)
    : undefined;
}

/** From `max([0, sum])`, `abs(sum)` or a comparison that fails. */
function softLimitsOf(term: IntExpr, weight: number, reader: PatternReader): Limit[] | undefined {
  if (kinds.not.matches(term)) return hardLimitsOf(term.args.operand, reader, weight);
  if (kinds.abs.matches(term))
    return limitsOf(LinearForm.of(term.args.term), [1, -1], weight, false, reader);
  const others =
    kinds.max.matches(term) && term.args.terms.length === 2
      ? term.args.terms.filter((each: Operand): boolean => each !== 0)
      : [];
  return others.length === 1
    ? limitsOf(LinearForm.of(others[0]), [1], weight, false, reader)
    : undefined;
}

/** The variables that patterns join. */
function linesOf({ variables }: Model, patterns: readonly Pattern[]): IntVar[][] {
  const parents = Int32Array.from(variables.keys());
  const rootOf = ({ index }: IntVar): number => {
    for (; parents[index] !== index; index = parents[index])
      parents[index] = parents[parents[index]];
    return index;
  };
  for (const { variables: own } of patterns)
    for (const each of own) parents[rootOf(each)] = rootOf(own[0]);
  return [...groupBy(variables, rootOf).values()];
}
