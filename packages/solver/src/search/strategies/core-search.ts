import type { Engine } from '../../engine/engine.js';
import { TRUE, type Variable, negated } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { OverflowError } from '../../errors.js';
import { Sum } from '../../primitives/sum.js';
import { postAtMost } from '../../primitives/linear/at-most.js';
import { postEqual } from '../../primitives/linear/equal.js';
import type { Brancher, Decision } from '../../branching/brancher.js';
import type { Episode, EpisodeEnd } from '../method.js';
import type { ObjectiveBound } from '../objective.js';
import type { Random } from '../../branching/random.js';
import { MIN_TERMS, termsOf } from './cost-terms.js';
import { luby } from './luby.js';

const CORE_FAILURES = 100;
const OUTSIZE = 4;
/** It waits for this much work of the search for each variable beyond so many, since it begins by reading them all. */
const WAIT = { work: 60, variables: 20_000 } as const;
/** The rewritten objective is posted each time it has closed this part of the gap. */
const WORTH_POSTING = 0.1;

/** Terms that cannot all be at their minimum, so that their sum is at least `least`. */
interface Core {
  readonly terms: readonly Variable[];
  readonly least: number;
  readonly weight: number;
}

/**
 * Core-guided search for a cost that is a sum (Gange, Berg, Demirović and Stuckey, CPAIOR 2020).
 *
 * It assumes that the heavier terms are at their minimum. Those that cannot be so together give weight
 * to a new variable for their sum, whose minimum is higher than theirs. New variables wait until no
 * further core is found without them (Berg and Järvisalo, CP 2017).
 */
export class CoreSearch {
  private readonly engine: Engine;
  /** The cost as the sum of its digits, of which there is usually one. */
  private readonly cost: Sum;
  private readonly terms: Sum;
  private readonly random: Random;
  private readonly dueAt: number;
  /** Always `cost >= constant + Σ weight * term`, the waiting cores counted in. */
  private readonly weights: Map<Variable, number> = new Map();
  private constant: number = 0;
  private waiting: Core[] = [];
  /** Terms of at least this weight are assumed. */
  private stratum: number = Infinity;
  private state: 'new' | 'collecting' | 'stalled' | 'useless' = 'new';
  private postedAt: number = -Infinity;
  private timeouts: number = 0;
  private usualSize: number = Infinity;

  constructor(engine: Engine, { costs, wide }: ObjectiveBound, random: Random) {
    this.random = random;
    this.engine = engine;
    this.dueAt = engine.clock.work + WAIT.work * (engine.trail.variableCount - WAIT.variables);
    this.cost = wide?.digits ?? new Sum().add(1, costs[0]);
    this.terms = wide?.terms ?? this.cost;
  }

  next(): Episode | undefined {
    const { store, unexplained } = this.engine;
    // Cores that rest on decisions would not hold elsewhere.
    if (this.state === 'useless' || store.depth > 0 || unexplained > 0) return undefined;
    if (this.state === 'new' && this.engine.clock.work < this.dueAt) return undefined;
    try {
      if (this.state === 'new') this.begin();
      if (this.state === 'stalled') this.nextRound();
    } catch (error) {
      if (!(error instanceof OverflowError)) throw error;
      this.state = 'useless';
    }
    if (this.state !== 'collecting' || !this.raiseCost()) return undefined;
    return {
      brancher: this.assumer(),
      failures: CORE_FAILURES * luby(this.timeouts),
      ended: (end: EpisodeEnd): void => {
        if (end === 'failures') this.timeouts++;
        if (end === 'solution' || (end === 'failures' && this.waiting.length > 0))
          this.state = 'stalled';
      },
    };
  }

  /** What the cost is a sum of, once it is worth reading. */
  readTerms(): Sum | undefined {
    return this.engine.clock.work < this.dueAt ? undefined : termsOf(this.engine, this.terms);
  }

  private raiseCost(): boolean {
    const { store } = this.engine;
    const [high] = this.cost.variables;
    const [scale] = this.cost.coefficients;
    const digit = scale > 0 ? high : negated(high);
    const rise = Math.ceil((this.bound - this.cost.max(store)) / Math.abs(scale));
    return store.setMin(digit, store.max(digit) + rise);
  }

  private get bound(): number {
    let bound = this.constant;
    for (const [term, weight] of this.weights) bound += weight * this.engine.store.min(term);
    for (const { least, weight } of this.waiting) bound += weight * least;
    return bound;
  }

  private begin(): void {
    const { variables, coefficients, constant } = termsOf(this.engine, this.terms);
    for (const [i, term] of variables.entries()) this.weights.set(term, coefficients[i]);
    this.constant = constant;
    this.postedAt = this.bound;
    this.state = variables.length < MIN_TERMS ? 'useless' : 'stalled';
  }

  private nextRound(): void {
    const { store } = this.engine;
    if (this.waiting.length === 0) this.lowerStratum();
    for (const { terms, least, weight } of this.waiting.splice(0)) {
      const sum = new Sum();
      for (const term of terms) sum.add(1, term);
      const total = store.newVariable(Math.min(least, sum.max(store)), sum.max(store));
      store.setMin(total, least);
      postEqual(store, sum.add(-1, total), 0, TRUE);
      this.weights.set(total, weight);
    }
    this.state = 'collecting';

    const bound = this.bound;
    if (bound - this.postedAt <= WORTH_POSTING * (this.cost.max(store) - this.postedAt)) return;
    const rewritten = new Sum(this.constant).addSum(-1, this.cost);
    for (const [term, weight] of this.weights) rewritten.add(weight, term);
    postAtMost(store, rewritten, 0, TRUE);
    this.postedAt = bound;
  }

  private lowerStratum(): void {
    let heaviest = 0;
    for (const [term, weight] of this.weights) {
      if (weight < this.stratum && !this.engine.store.isFixed(term))
        heaviest = Math.max(heaviest, weight);
    }
    this.stratum = Math.ceil(heaviest / 2);
  }

  private assumer(): Brancher {
    const { engine, weights } = this;
    const terms = this.random
      .shuffle([...weights.keys()])
      .filter(
        (term: Variable): boolean =>
          this.weightOf(term) >= this.stratum && !engine.store.isFixed(term),
      )
      .sort((a: Variable, b: Variable): number => this.weightOf(b) - this.weightOf(a));
    const limits = terms.map((term: Variable): number => engine.store.min(term));
    const granted = engine.store.reversibleInt(0);
    engine.clock.tick(weights.size);
    const decide = (store: Store, decision: Decision): boolean => {
      let next = granted.getValue() | 0;
      while (next < terms.length && store.max(terms[next]) <= limits[next]) next++;
      granted.setValue(next);
      if (next === terms.length) return false;
      if (store.min(terms[next]) === limits[next])
        return decision.atMost(terms[next], limits[next]);
      this.takeCore(terms[next], limits[next]);
      return decision.abandon();
    };
    return { decide };
  }

  /** `refuted` has been forced above its limit, by decisions that are all assumptions. */
  private takeCore(refuted: Variable, limit: number): void {
    const { engine } = this;
    if (engine.unexplained > 0) return;
    const levels = engine.analysis.levelsBehind(refuted, limit + 1);
    // A flipped decision, or one that leads to a subproblem, need not hold a term at its minimum.
    const isAssumption = (level: number): boolean => {
      const term = negated(engine.decisionVariable(level));
      return this.weights.has(term) && 0 - engine.decisionBound(level) <= engine.trail.root[term];
    };
    if (levels.length === 0 || !levels.every(isAssumption)) return;
    const terms = [
      refuted,
      ...levels.map((level: number): Variable => negated(engine.decisionVariable(level))),
    ];
    if (new Set(terms).size < terms.length) return;
    // A core far larger than the last tends to rest on the cost's upper bound, and would spend the
    // weight of many terms on a small gain. Waiting sums or another order may yield better ones.
    if (terms.length > OUTSIZE * this.usualSize) {
      this.usualSize *= 1.5;
      if (this.waiting.length > 0) this.state = 'stalled';
      return;
    }
    this.usualSize = terms.length;
    const least = levels.reduce(
      (sum: number, level: number): number => sum - engine.decisionBound(level),
      limit + 1,
    );
    const weight = terms.reduce(
      (min: number, term: Variable): number => Math.min(min, this.weightOf(term)),
      Infinity,
    );
    for (const term of terms) {
      if (this.weightOf(term) === weight) this.weights.delete(term);
      else this.weights.set(term, this.weightOf(term) - weight);
    }
    this.waiting.push({ terms, least, weight });
  }

  private weightOf(term: Variable): number {
    return this.weights.get(term) ?? 0;
  }
}
