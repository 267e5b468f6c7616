/** The negation of a non-overlap constraint. */
import { type Constraint, MAX_VALUE, MIN_VALUE, type Operand, and, or } from '@tutti-cp/concert';
import { type Literal, type Store, type Variable, type Work, opposite } from '@tutti-cp/solver';
import { type Member, overlaps } from '../boxes/boxes.js';
import { EXTRACTION_WORK, type Packing } from '../boxes/packing.js';

/** With more boxes than this, `postOverlap` takes the place of `someOverlap`. */
export const MAX_BOXES_TO_DECOMPOSE = 40;

/** Some two of the members are present and overlap, pair by pair. */
export function someOverlap(members: readonly Member[]): Constraint {
  const collide = (first: Member, second: Member): Constraint =>
    and([
      ...[first, second].flatMap(({ presence }: Member): Constraint | [] => presence ?? []),
      ...first.box.args.origins.map((_: Operand, axis: number): Constraint =>
        overlaps(first.box, second.box, axis),
      ),
    ]);
  return or(
    members.flatMap((second: Member, i: number): Constraint[] =>
      members.slice(0, i).map((first: Member): Constraint => collide(first, second)),
    ),
  );
}

/**
 * Enforces the same under a guard, in linear space. Along each axis each of the two starts before the
 * other ends, which a point in between shows.
 */
export function* postOverlap(store: Store, { items, limits }: Packing, guard: Literal): Work {
  const newPoint = (): Variable[] =>
    limits.map((): Variable => store.newVariable(MIN_VALUE, MAX_VALUE));
  const points = [newPoint(), newPoint()];
  const clauses = [[opposite(guard)], [opposite(guard)]];
  for (const { presence, spans } of items) {
    const roles = [store.newLiteral(), store.newLiteral()];
    store.addClause(roles.map(opposite));
    for (const [role, chosen] of roles.entries()) {
      clauses[role].push(chosen);
      store.addClause([opposite(chosen), presence]);
      for (const [axis, { start, end, endOffset }] of spans.entries()) {
        store.addDifference(start, 0, points[role][axis], chosen);
        store.addDifference(points[1 - role][axis], 1 - endOffset, end, chosen);
      }
    }
    yield EXTRACTION_WORK;
  }
  for (const clause of clauses) store.addClause(clause);
}
