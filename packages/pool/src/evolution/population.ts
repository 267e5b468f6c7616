import type { Solution } from '@tutti-cp/concert';
import type { SolutionPool } from '../pool/solution-pool.js';
import type { Comparator } from '../ranking/comparators.js';
import type { Distance } from '../ranking/distances.js';
import type { GenerationStatistics } from './options.js';

/** Solutions nearer than this share of the mean distance in a new population are alike. */
const LIKENESS = 0.15;
const MAX_PARTNERS = 16;

function mean(values: readonly number[]): number {
  return values.reduce((a: number, b: number): number => a + b, 0) / Math.max(1, values.length);
}

/**
 * Decides who stays. A newcomer competes with the members that are like it, or if there are none with
 * the worst; so copies of one good solution cannot crowd out what crossover needs.
 */
export class Population {
  readonly pool: SolutionPool;
  readonly capacity: number;
  readonly comparator: Comparator;
  private readonly distance: Pick<Distance, 'between'>;
  private radius: number = 0;

  constructor(
    pool: SolutionPool,
    capacity: number,
    comparator: Comparator,
    distance: Pick<Distance, 'between'>,
  ) {
    this.pool = pool;
    this.capacity = capacity;
    this.comparator = comparator;
    this.distance = distance;
    // The model may have changed since the pool was filled.
    for (const member of pool) if (member.violations().length > 0) pool.remove(member);
    this.keepBest(capacity);
  }

  get best(): Solution | undefined {
    return this.pool.best(this.comparator);
  }

  /** Returns whether the solution was taken in. */
  offer(solution: Solution): boolean {
    const { pool, comparator } = this;
    const alike = pool
      .toArray()
      .filter(
        (member: Solution): boolean => this.distance.between(solution, member) <= this.radius,
      );
    const isFull = pool.size >= this.capacity;
    const rivals = alike.length === 0 && isFull ? [pool.worst(comparator) as Solution] : alike;
    const wins = rivals.every((rival: Solution): boolean => comparator(solution, rival) < 0);
    // It goes in first, so that a listener which saves the pool never sees it without its best.
    if (!wins || !pool.add(solution)) return false;
    for (const rival of rivals) pool.remove(rival);
    return true;
  }

  /** Takes the present spread as the measure of likeness. */
  calibrate(): void {
    this.radius = LIKENESS * this.diversity();
  }

  keepBest(count: number): void {
    for (const member of this.pool.toArray().sort(this.comparator).slice(count))
      this.pool.remove(member);
    this.radius = 0;
  }

  describe(): Pick<GenerationStatistics, 'size' | 'diversity' | 'best' | 'mean' | 'worst'> {
    const members = this.pool.toArray().sort(this.comparator);
    const values = members.flatMap(({ objective }: Solution): number | [] => objective ?? []);
    const spread = values.length > 0 && {
      best: values[0],
      mean: mean(values),
      worst: values.at(-1),
    };
    return { size: members.length, diversity: this.diversity(), ...spread };
  }

  private diversity(): number {
    const members = this.pool.toArray();
    // Pairs at a few fixed offsets stand for all, of which a large population has too many.
    const pairs = members.flatMap((member: Solution, i: number): number[] =>
      members
        .slice(i + 1, i + 1 + MAX_PARTNERS)
        .map((other: Solution): number => this.distance.between(member, other)),
    );
    return mean(pairs);
  }
}
