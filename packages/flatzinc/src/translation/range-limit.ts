import {
  Domain,
  type IntVar,
  MAX_VALUE,
  MIN_VALUE,
  type Model,
  type Range,
} from '@tutti-cp/concert';
import type { SolveResult } from '@tutti-cp/solver';
import { FlatZincError } from '../errors.js';

interface Cut {
  readonly name: string;
  readonly variable: IntVar;
  readonly declared: Domain;
}

/**
 * Deals with domains that reach beyond the engine's range. MiniZinc often derives such bounds for
 * variables that never come near them, so they are cut, not refused; but a search of what is left
 * proves nothing about the rest.
 */
export class RangeLimit {
  private readonly model: Model;
  private readonly cuts: Cut[] = [];

  constructor(model: Model) {
    this.model = model;
  }

  static exceeds(domain: Domain): boolean {
    return domain.min < MIN_VALUE || domain.max > MAX_VALUE;
  }

  /** A variable over the part of the domain that is in range. */
  declare(name: string, declared: Domain): IntVar {
    const domain = Domain.union(
      declared.ranges.map(([min, max]: Range): Range => [
        Math.max(min, MIN_VALUE),
        Math.min(max, MAX_VALUE),
      ]),
    );
    if (domain.ranges.length === 0) {
      throw new FlatZincError(`the values of "${name}" lie beyond Tutti's range of ±${MAX_VALUE}`);
    }
    const variable = this.model.intVar(domain, name);
    this.cuts.push({ name, variable, declared });
    return variable;
  }

  get warning(): string | undefined {
    const cut = this.cuts.find((each: Cut): boolean => this.mayHideBetter(each));
    if (cut === undefined) return undefined;
    return `the domain of "${cut.name}" is cut to ±${MAX_VALUE}, so the search cannot be complete; give it tighter bounds`;
  }

  /** Withdraws the claims that the cuts leave without a proof. */
  conclude(result: SolveResult): SolveResult {
    if (this.cuts.length === 0) return result;
    if (result.solution === undefined) return { ...result, status: 'unknown', bound: undefined };
    return this.warning === undefined
      ? result
      : { ...result, status: 'feasible', bound: undefined };
  }

  get isExact(): boolean {
    return this.cuts.length === 0;
  }

  /** The one harmless cut takes only the worst values from the objective. */
  private mayHideBetter({ variable, declared }: Cut): boolean {
    const objective = this.model.objectives.at(0);
    if (objective?.expression !== variable) return true;
    return objective.sense === 'minimize' ? declared.min < MIN_VALUE : declared.max > MAX_VALUE;
  }
}
