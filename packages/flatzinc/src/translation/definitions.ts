import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Operand,
  isVariable,
  kinds,
  scalarProduct,
  sum,
  variablesOf,
} from '@tutti-cp/concert';

/** A sum with more open terms is solved only for the first and the last, where MiniZinc puts a total. */
const MAX_MEMBERS = 8;

/** An equation, solved for one of its variables. */
export interface Definition {
  readonly equation: Constraint;
  readonly value: IntExpr;
}

/** A definition, and how many of the variables in its value have no place in the order yet. */
interface Candidate extends Definition {
  readonly variable: IntVar;
  missing: number;
}

/**
 * Definitions for as many of the variables as can have one, each after those that it uses. Of
 * variables that define each other, the earlier stays as it is.
 */
export function orderDefinitions(
  variables: ReadonlySet<IntVar>,
  constraints: readonly Constraint[],
): Map<IntVar, Definition> {
  const users = new Map([...variables].map((each: IntVar): [IntVar, Candidate[]] => [each, []]));
  const ready: Candidate[] = [];
  const definable = new Set<IntVar>();
  for (const equation of constraints) {
    const members = variablesOf([equation]).filter((each: IntVar): boolean => variables.has(each));
    for (const variable of members.length > MAX_MEMBERS
      ? [members[0], members[members.length - 1]]
      : members) {
      const value = solveFor(variable, equation);
      if (value === undefined) continue;
      const candidate = { equation, value, variable, missing: members.length - 1 };
      for (const other of members) if (other !== variable) users.get(other)?.push(candidate);
      if (candidate.missing === 0) ready.push(candidate);
      definable.add(variable);
    }
  }

  const definitions = new Map<IntVar, Definition>();
  const place = (variable: IntVar): void => {
    for (const user of users.get(variable) ?? []) if (--user.missing === 0) ready.push(user);
    users.delete(variable);
  };
  const defineAll = (): void => {
    for (let next = ready.pop(); next !== undefined; next = ready.pop()) {
      if (!users.has(next.variable)) continue;
      definitions.set(next.variable, next);
      place(next.variable);
    }
  };
  for (const variable of variables) if (!definable.has(variable)) place(variable);
  defineAll();
  for (const variable of variables) {
    place(variable);
    defineAll();
  }
  return definitions;
}

function solveFor(variable: IntVar, equation: Constraint): IntExpr | undefined {
  if (!kinds.compare.matches(equation) || equation.args.relation !== 'eq') return undefined;
  const { left, right } = equation.args;
  let value: IntExpr | undefined;
  if (right === variable || left === variable) {
    const other = right === variable ? left : right;
    value = typeof other === 'number' || isVariable(other) ? sum([other]) : other;
  } else if (kinds.linear.matches(left)) {
    const { coefficients, terms } = left.args;
    const at = terms.indexOf(variable);
    const sign = coefficients[at];
    if (sign !== 1 && sign !== -1) return undefined;
    const factors = coefficients.map((each: number): number => -sign * each).with(at, sign);
    value = scalarProduct(factors, (terms as Operand[]).with(at, right));
  }
  return value !== undefined && !variablesOf([value]).includes(variable) ? value : undefined;
}
