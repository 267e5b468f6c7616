/** Neighbourhoods for any variables. */
import type { IntVar } from '@tutti-cp/concert';
import { requireWhole } from '@tutti-cp/solver/orchestration';
import { requireVariables } from '../arguments.js';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { Neighbourhood } from './neighbourhood.js';

abstract class OverVariables extends Neighbourhood {
  protected readonly variables: readonly IntVar[];
  protected values: Int32Array = new Int32Array(0);
  private readonly size: number;

  constructor(variables: readonly IntVar[], size: number) {
    super();
    this.variables = variables;
    this.size = size;
  }

  start(solution: WorkingSolution): number {
    this.values = solution.values;
    return this.size;
  }
}

class Flip extends OverVariables {
  define(index: number, delta: SolutionDelta): boolean {
    const { index: variable, domain } = this.variables[index];
    delta.push(variable, domain.min + domain.max - this.values[variable]);
    return 2 * this.values[variable] !== domain.min + domain.max;
  }
}

class Swap extends OverVariables {
  /** Neighbours are numbered by the distance round the array from the first variable to the second. */
  define(index: number, delta: SolutionDelta): boolean {
    const { variables, values } = this;
    const first = variables[index % variables.length].index;
    const second =
      variables[(index + 1 + Math.floor(index / variables.length)) % variables.length].index;
    delta.push(first, values[second]);
    delta.push(second, values[first]);
    return values[first] !== values[second];
  }
}

class ChangeValue extends OverVariables {
  /** Neighbours are numbered by the step: +1 for each variable, then -1, +2 and so on. */
  define(index: number, delta: SolutionDelta): boolean {
    const { index: variable, domain } = this.variables[index % this.variables.length];
    const round = Math.floor(index / this.variables.length);
    const value = this.values[variable] + (round % 2 === 0 ? 1 : -1) * (1 + Math.floor(round / 2));
    delta.push(variable, value);
    return domain.has(value);
  }
}

/** Changes one variable from 0 to 1 or back; in general, mirrors it between its domain's bounds. */
export function flip(variables: readonly IntVar[]): Neighbourhood {
  return new Flip(requireVariables('flip', variables), variables.length);
}

/** Exchanges the values of two variables. */
export function swap(variables: readonly IntVar[]): Neighbourhood {
  const own = requireVariables('swap', variables);
  return new Swap(own, (own.length * (own.length - 1)) / 2);
}

/** Gives one variable another value, at most `reach` away from its own. */
export function changeValue(variables: readonly IntVar[], reach: number = 1000): Neighbourhood {
  const own = requireVariables('changeValue', variables);
  const widest = own.reduce(
    (most: number, { domain }: IntVar): number => Math.max(most, domain.max - domain.min),
    0,
  );
  return new ChangeValue(own, 2 * own.length * Math.min(widest, requireWhole('reach', reach, 1)));
}
