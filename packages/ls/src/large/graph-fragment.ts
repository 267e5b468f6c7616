import { type Constraint, type IntVar, type Model, variablesOf } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { type Fragment, Pins, countOf } from './fragment.js';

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

  /** Decision variables that are close in the graph, found by random steps from those found so far. */
  fragment(decisions: readonly number[]): Fragment {
    const { scopes, uses } = this;
    const isDecision = new Set(decisions);
    return (share: number, values: readonly number[], random: Random): Pins => {
      const wanted = countOf(share, decisions.length, random);
      const free = new Set<number>();
      const found: number[] = [];
      const take = (variable: number): void => {
        if (free.size < free.add(variable).size) found.push(variable);
      };
      const pick = (items: readonly number[]): number => items[random.below(items.length)];
      take(pick(decisions));
      for (let tries = 4 * wanted; tries > 0 && free.size < wanted; tries--) {
        // The way to the next decision variable may lead through auxiliary ones.
        let variable = pick(found);
        for (let steps = 0; steps < MAX_WALK && uses[variable].length > 0; steps++) {
          variable = pick(scopes[pick(uses[variable])]);
          if (isDecision.has(variable) && !free.has(variable)) break;
        }
        if (isDecision.has(variable)) take(variable);
      }
      for (let tries = wanted - free.size; tries > 0; tries--) take(pick(decisions));
      return Pins.holding(
        decisions.filter((each: number): boolean => !free.has(each)),
        values,
        random,
      );
    };
  }
}
