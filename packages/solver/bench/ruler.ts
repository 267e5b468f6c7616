import { type IntExpr, type IntVar, Model } from '@tutti-cp/concert';

/** Ascending marks, and the distances between them that a Golomb ruler keeps different. */
export function ruler(marks: number): { model: Model; at: IntVar[]; distances: IntExpr[] } {
  const model = new Model();
  const at = model.intVars(marks, 0, marks * marks);
  const distances = at.flatMap((right: IntExpr, i: number): IntExpr[] =>
    at.slice(0, i).map((left: IntExpr): IntExpr => right.minus(left)),
  );
  for (let i = 1; i < marks; i++) model.add(at[i - 1].lt(at[i]));
  return { model, at, distances };
}
