import { type IntExpr, kinds } from '@tutti-cp/concert';
import { LinearForm, type Structure, remembering } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { weighed } from '../remainder/weighing.js';
import { type Account, type Entries, diagramOf } from '../rota/diagram.js';
import { LineSearch } from '../rota/line-search.js';
import { RotaSpecialist } from '../rota/rota-specialist.js';
import { type Tally, rotaOf } from '../rota/rota.js';

/** The arcs of all diagrams together. Each takes about 20 bytes. */
const MAX_ARCS = 20_000_000;

/** A quick look: whether the objective has what soft rules on sums make. */
export const mayBeRota: (structure: Structure) => boolean = remembering(
  ({ model, cost }: Structure): boolean =>
    model.notes.rules !== undefined ||
    [...LinearForm.of(cost).terms.keys()].filter(
      (term: IntExpr): boolean => kinds.max.matches(term) || kinds.abs.matches(term),
    ).length > 1,
);

/** For rosters and the like. `hint` has values by the variables' indices, with `NaN` for none. */
export function* rotaSpecialist(
  { model, conjuncts }: Structure,
  hint: ArrayLike<number>,
  random: Random,
): Work<RotaSpecialist | undefined> {
  const form = weighed(model.objectives);
  const rota = form.isExact ? yield* rotaOf(model, conjuncts, form) : undefined;
  if (rota === undefined) return undefined;
  const { lines, lineOf, links, cost } = rota;
  const entries = lines.map((): Entries => ({ columns: [], shares: [] }));
  const enter = ({ columns, shares }: Tally, account: Account): void => {
    for (const column of columns)
      entries[lineOf[column.variable.index]].columns.push([column, account]);
    for (const share of shares)
      entries[lineOf[share.pattern.variables[0].index]].shares.push([share, account]);
  };
  enter(cost, {});
  for (const [link, limit] of links.entries()) enter(limit, { link });
  const searches: LineSearch[] = [];
  let arcs = 0;
  for (const [i, line] of lines.entries()) {
    for (const [total, limit] of line.totals.entries()) enter(limit, { total });
    const diagram = yield* diagramOf(line, entries[i]);
    if (diagram === undefined || (arcs += diagram.targets.length) > MAX_ARCS) return undefined;
    searches.push(new LineSearch(line, diagram));
    yield (diagram.targets.length * line.totals.length) >> 5;
  }
  return new RotaSpecialist(model, form, rota, searches, hint, random);
}
