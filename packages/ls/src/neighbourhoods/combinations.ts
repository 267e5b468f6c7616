/** Neighbourhoods made of several others. */
import { SolverError } from '@tutti-cp/solver';
import { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { Neighbourhood } from './neighbourhood.js';

export function requireNeighbourhood(caller: string, given: Neighbourhood): Neighbourhood {
  if (given instanceof Neighbourhood) return given;
  throw new SolverError(`${caller}: expected a neighbourhood, but got ${String(given)}`);
}

class Concatenation extends Neighbourhood {
  private readonly parts: readonly Neighbourhood[];
  /** The number of each part's first neighbour, and then the total. */
  private readonly firsts: number[] = [0];

  constructor(parts: readonly Neighbourhood[]) {
    super();
    this.parts = parts;
  }

  start(solution: WorkingSolution): number {
    const { parts, firsts } = this;
    for (let i = 0; i < parts.length; i++) firsts[i + 1] = firsts[i] + parts[i].start(solution);
    return firsts[parts.length];
  }

  define(index: number, delta: SolutionDelta): boolean {
    const part = this.partOf(index);
    return this.parts[part].define(index - this.firsts[part], delta);
  }

  override skip(index: number, limit: number): number {
    const { parts, firsts } = this;
    let next = index;
    for (let part = this.partOf(index); part < parts.length; part++) {
      if (next < firsts[part + 1])
        next = firsts[part] + parts[part].skip(next - firsts[part], limit);
      if (next < firsts[part + 1]) break;
    }
    return next;
  }

  override notify(index: number): void {
    const part = this.partOf(index);
    this.parts[part].notify(index - this.firsts[part]);
  }

  override reset(): void {
    for (const part of this.parts) part.reset();
  }

  private partOf(index: number): number {
    let part = 0;
    while (index >= this.firsts[part + 1]) part++;
    return part;
  }
}

class Composition extends Neighbourhood {
  private readonly first: Neighbourhood;
  private readonly second: Neighbourhood;
  private secondSize: number = 0;
  private scratch: SolutionDelta | undefined = undefined;

  constructor(first: Neighbourhood, second: Neighbourhood) {
    super();
    this.first = first;
    this.second = second;
  }

  start(solution: WorkingSolution): number {
    this.scratch = new SolutionDelta(solution.model);
    this.secondSize = this.second.start(solution);
    return this.first.start(solution) * this.secondSize;
  }

  define(index: number, delta: SolutionDelta): boolean {
    const scratch = (this.scratch as SolutionDelta).clear();
    if (!this.first.define(Math.floor(index / this.secondSize), delta)) return false;
    if (!this.second.define(index % this.secondSize, scratch)) return false;
    const expected = delta.size + scratch.size;
    return delta.include(scratch).size === expected;
  }

  override notify(index: number): void {
    this.first.notify(Math.floor(index / this.secondSize));
    this.second.notify(index % this.secondSize);
  }

  override reset(): void {
    this.first.reset();
    this.second.reset();
  }
}

/** The moves of each in turn. */
export function concatenate(...parts: (Neighbourhood | readonly Neighbourhood[])[]): Neighbourhood {
  return new Concatenation(
    parts
      .flat()
      .map((part: Neighbourhood): Neighbourhood => requireNeighbourhood('concatenate', part)),
  );
}

/** A move of each at once, where the two change different variables. */
export function compose(first: Neighbourhood, second: Neighbourhood): Neighbourhood {
  return new Composition(
    requireNeighbourhood('compose', first),
    requireNeighbourhood('compose', second),
  );
}
