import type { Brancher, Decision } from '../../branching/brancher.js';
import type { Random } from '../../branching/random.js';
import type { Engine } from '../../engine/engine.js';
import type { Variable } from '../../engine/literal.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../../primitives/sum.js';
import { MIN_TERMS } from './cost-terms.js';

/** The work before it starts. */
const SLEEP = 500_000;
/** The failures of an episode after which it leaves the rest to activity search. */
const PATIENCE = 30;
/** What is left of past gains after each solution, and the least and the greatest chance of an episode. */
const FADING = 0.8;
const CHANCE = { least: 0.1, most: 0.8 } as const;

/**
 * In some episodes, lowers the terms of the cost before activity search decides (after Nadel, FMCAD 2019).
 * Their chance follows their part of the recent gains, and fades once no more solutions come.
 */
export class Greed implements Brancher {
  private readonly engine: Engine;
  private readonly cost: Variable;
  private readonly read: () => Sum | undefined;
  private readonly random: Random;
  private readonly done: ReversibleInt;
  private terms: Variable[] | undefined = undefined;
  private isOn: boolean = false;
  private startedAt: number = 0;
  /** Without and with it. */
  private gains: number[] = [0, 0];
  private best: number = Infinity;
  private foundAt: number = SLEEP;

  constructor(engine: Engine, cost: Variable, read: () => Sum | undefined, random: Random) {
    this.engine = engine;
    this.cost = cost;
    this.read = read;
    this.random = random;
    this.done = engine.store.reversibleInt(0);
  }

  /** Between two episodes. */
  draw(): void {
    const { engine, random } = this;
    const { work } = engine.clock;
    const best = engine.store.max(this.cost);
    if (best < this.best) {
      this.gains = this.gains.map((gain: number): number => FADING * gain);
      if (this.terms !== undefined) this.gains[Number(this.isOn)] += this.best - best;
      [this.best, this.foundAt] = [best, Math.max(SLEEP, work)];
    }
    this.isOn = false;
    if (work < SLEEP || engine.store.depth > 0) return;
    const terms = (this.terms ??= this.read()?.variables.slice()) ?? [];
    const [without, own] = this.gains;
    const chance = Math.max(CHANCE.least, Math.min(CHANCE.most, (own + 1) / (own + without + 2)));
    this.isOn =
      terms.length >= MIN_TERMS && random.fraction() < chance * (this.foundAt / work) ** 2;
    if (this.isOn) engine.clock.tick(random.shuffle(terms).length);
    this.done.setValue(0);
    this.startedAt = engine.conflicts;
  }

  decide(store: Store, decision: Decision): boolean {
    const { terms = [] } = this;
    if (!this.isOn || this.engine.conflicts > this.startedAt + PATIENCE) return false;
    let next = this.done.getValue() | 0;
    while (next < terms.length && store.isFixed(terms[next])) next++;
    this.done.setValue(next + 1);
    if (next >= terms.length) return false;
    const term = terms[next];
    const usual = Math.max(store.min(term), Math.min(store.max(term), decision.preferred(term)));
    return decision.atMost(term, Math.floor((store.min(term) + usual) / 2));
  }
}
