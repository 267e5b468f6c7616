import { type Constraint, type IntVar, type Model, variablesOf } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { type Fragment, type Pins, countOf } from './fragment.js';
import type { Units } from './units.js';

/** The engine's work that reading one constraint is worth, for itself and for each variable. */
const READING_WORK = 8;
/** The most constraints that one walk crosses. */
const MAX_WALK = 12;

/** Which variables each constraint mentions, and the other way round. */
export class ConstraintGraph {
  private readonly scopes: number[][] = [];
  private readonly uses: number[][];
  private readonly unread: Constraint[];

  constructor(model: Model) {
    this.uses = model.variables.map((): number[] => []);
    this.unread = [...structureOf(model).conjuncts];
  }

  /** Reads constraints for about that much work. Returns the work, which is 0 once all are read. */
  read(limit: number): number {
    let work = 0;
    while (work < limit && this.unread.length > 0) {
      const scope = variablesOf(this.unread.splice(-1))
        .filter(({ domain }: IntVar): boolean => domain.min < domain.max)
        .map(({ index }: IntVar): number => index);
      work += READING_WORK * (1 + scope.length);
      if (scope.length < 2) continue;
      for (const variable of scope) this.uses[variable].push(this.scopes.length);
      this.scopes.push(scope);
    }
    return work;
  }

  /** Units that are close in the graph to a first one, found by random steps from those found so far. */
  fragment(units: Units, first: () => number): Fragment {
    const { scopes, uses } = this;
    const { ofVariable, members, count } = units;
    return (share: number, values: readonly number[], random: Random): Pins => {
      const wanted = countOf(share, count, random);
      const found = [first()];
      const free = new Set(found);
      const pick = (items: readonly number[]): number => items[random.below(items.length)];
      for (let tries = 4 * wanted; tries > 0 && free.size < wanted; tries--) {
        // The way to the next unit may lead through auxiliary variables.
        let variable = pick(members[pick(found)]);
        for (let steps = 0; steps < MAX_WALK && uses[variable].length > 0; steps++) {
          variable = pick(scopes[pick(uses[variable])]);
          if (ofVariable[variable] >= 0 && !free.has(ofVariable[variable])) break;
        }
        const unit = ofVariable[variable];
        if (unit >= 0 && free.size < free.add(unit).size) found.push(unit);
      }
      for (let tries = wanted - free.size; tries > 0; tries--) free.add(first());
      return units.holdingAllBut(free, values, random);
    };
  }
}
