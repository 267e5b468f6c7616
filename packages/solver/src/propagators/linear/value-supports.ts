import { type Literal, type Variable, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../../primitives/sum.js';

/** The most pairs of values that are looked at. */
const MAX_PAIRS = 4096;

/**
 * Links the values of an equation `sum = 0` in three variables. Its commonest use is the position of a
 * cell in a matrix, `cell = width * row + column`, where each cell then implies its row and column.
 */
export function postValueSupports(store: Store, sum: Sum): void {
  const { variables, coefficients, constant } = sum.normalize(store);
  if (variables.length !== 3) return;
  const [a, b, c] = [0, 1, 2].sort(
    (i: number, j: number): number => store.size(variables[i]) - store.size(variables[j]),
  );
  if (
    store.size(variables[a]) * store.size(variables[b]) > MAX_PAIRS ||
    store.size(variables[c]) > MAX_PAIRS
  )
    return;

  for (const variable of variables) store.encodeValues(variable);
  const rows: Literal[][] = [];
  for (const first of store.values(variables[a])) {
    for (const second of store.values(variables[b])) {
      const third =
        -(constant + coefficients[a] * first + coefficients[b] * second) / coefficients[c] + 0;
      const row = [first, second, third].map((value: number, i: number): Literal =>
        store.equals(variables[[a, b, c][i]], value),
      );
      store.addClause([opposite(row[0]), opposite(row[1]), row[2]]);
      if (!store.isFalse(row[2])) rows.push(row);
    }
  }
  for (const [from, to] of [
    [0, 2],
    [1, 2],
    [2, 0],
    [2, 1],
  ]) {
    postSupports(
      store,
      variables[[a, b, c][from]],
      rows.map((row: Literal[]): [Literal, Literal] => [row[from], row[to]]),
    );
  }
}

/** Each value of the variable needs one of the literals that it is paired with. */
function postSupports(
  store: Store,
  variable: Variable,
  pairs: readonly [Literal, Literal][],
): void {
  const clauses = new Map<Literal, Literal[]>();
  for (const value of store.values(variable)) {
    const literal = store.equals(variable, value);
    clauses.set(literal, [opposite(literal)]);
  }
  for (const [literal, support] of pairs) clauses.get(literal)?.push(support);
  for (const clause of clauses.values()) store.addClause(clause);
}
