import type { Random } from '@tutti-cp/solver';
import type { Move } from '../moves/move.js';

/** The parts of the work that are shared evenly, by gains, and by improvements of the best solution. */
const EVEN_SHARE = 0.1;
const GAIN_SHARE = 0.65;
const RECORD_SHARE = 0.25;
/** What is left of the counts after each adaptation. Records are rare, so they are remembered for longer. */
const FADING = 0.97;
const RECORD_FADING = 0.99;
/** Each arm counts as having had this much gain at the mean rate, so that a few lucky tries decide nothing. */
const PRIOR = 5;
/** The shares go by this power of the yields, since there are many arms and few suit a model. */
const POWER = 3;
const SLOTS = 1024;

/** Where a move starts: anywhere, at a decision that has changed of late, or at a culprit for the cost or for a broken row. */
export const enum Aim {
  Anywhere,
  Cost,
  Violation,
  Lively,
}

export class Arm {
  readonly move: Move;
  readonly aim: Aim;
  /** Of late: its tries, their steps, what they gained in temperatures, and what they took off the best cost. */
  tries: number = 1;
  steps: number = 10;
  gain: number = 0;
  records: number = 0;
  share: number = 0;

  constructor(move: Move, aim: Aim) {
    this.move = move;
    this.aim = aim;
  }
}

/** Shares the work among moves by what each has gained for its work of late. */
export class Mix {
  readonly arms: readonly Arm[];
  private readonly random: Random;
  /** For each arm, the chance that it or one before it is drawn; and where in that each slot of chance begins. */
  private readonly thresholds: Float64Array;
  private readonly firsts: Uint16Array = new Uint16Array(SLOTS);

  constructor(arms: readonly Arm[], random: Random) {
    this.arms = arms;
    this.random = random;
    this.thresholds = new Float64Array(arms.length);
    this.adapt();
  }

  draw(isBroken: boolean = true): Arm {
    for (;;) {
      const chance = this.random.fraction();
      let arm = this.firsts[(chance * SLOTS) | 0];
      while (this.thresholds[arm] < chance) arm++;
      if (isBroken || this.arms[arm].aim !== Aim.Violation) return this.arms[arm];
    }
  }

  adapt(): void {
    const { arms, thresholds } = this;
    const total = (of: (arm: Arm) => number): number =>
      arms.reduce((sum: number, arm: Arm): number => sum + of(arm), 0);
    const priorSteps =
      (PRIOR * total(({ steps }: Arm): number => steps)) /
      (1 + total(({ gain }: Arm): number => gain));
    const yieldOf = ({ gain, steps }: Arm): number =>
      ((gain + PRIOR) / (steps + priorSteps)) ** POWER;
    const [yields, records] = [total(yieldOf), total((arm: Arm): number => arm.records)];
    let rate = 0;
    for (const [i, arm] of arms.entries()) {
      arm.share =
        EVEN_SHARE / arms.length +
        (GAIN_SHARE * yieldOf(arm)) / yields +
        (RECORD_SHARE * arm.records) / (records + 1);
      thresholds[i] = rate += (arm.share * arm.tries) / arm.steps;
    }
    for (const [i, arm] of arms.entries()) {
      thresholds[i] = i + 1 < arms.length ? thresholds[i] / rate : 1;
      arm.gain *= FADING;
      arm.records *= RECORD_FADING;
      if (arm.tries < 2) continue;
      arm.tries *= FADING;
      arm.steps *= FADING;
    }
    for (let slot = 0, arm = 0; slot < SLOTS; this.firsts[slot++] = arm)
      while (thresholds[arm] < slot / SLOTS) arm++;
  }
}
