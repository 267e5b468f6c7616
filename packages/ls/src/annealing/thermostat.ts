/** The first range of temperatures, in units of a typical change of the cost. */
const FIRST_HOT = 0.2;
const FIRST_COLD = 0.004;
/** Later ranges are those in which these parts of all tries were steps uphill. */
const HOT_RATE = 0.04;
const COLD_RATE = 0.002;
const STAGES = 8;
const GROWTH = 2;
/** The round that starts from a guess. Those before it take turns. */
const INTERJECTED = 4;
/** The bounds on the length of a later round, against a full one's. */
const SHORTEST = 1 / 16;
const LONGEST = 4;

interface Round {
  /** The part of the range that it cools through; beyond 1 is colder than that. */
  readonly from: number;
  readonly to: number;
  readonly isDemanding: boolean;
  length: number;
}

/**
 * Annealing that needs neither a deadline nor a scale. Each full round takes longer than the last, in
 * the range where that one neither boiled nor froze. Between them come three from the best solution: a
 * mild one, a cold one, and one that treats a better cost as a constraint (Davies, Didier and Perron,
 * "ViolationLS", CPAIOR 2024). Each of those repeats while it gains, and gets longer the more it does.
 */
export class Thermostat {
  temperature: number;
  /** The ticks of a full round. */
  fullLength: number;
  private readonly rounds: readonly Round[] = [
    { from: 0, to: 1, isDemanding: false, length: 1 },
    { from: 0.5, to: 1.2, isDemanding: false, length: 1 / 4 },
    { from: 1, to: 2, isDemanding: false, length: 1 / 8 },
    { from: 1, to: 1.5, isDemanding: true, length: 1 / 8 },
    { from: 0.9, to: 1.5, isDemanding: false, length: 1 / 4 },
  ];
  private readonly typical: number;
  private hot: number;
  private cold: number;
  private round: number = 0;
  private resumed: number | undefined = undefined;
  private elapsed: number = 0;
  /** Whether the round is a repetition. */
  private hasGained: boolean = false;
  private readonly tries: Float64Array = new Float64Array(STAGES);
  private readonly climbs: Float64Array = new Float64Array(STAGES);

  /** With `favoursDemands`, the demanding rounds start as the longest. */
  constructor(typical: number, firstLength: number, favoursDemands: boolean) {
    if (favoursDemands) this.rounds[3].length = LONGEST;
    this.typical = typical;
    this.temperature = this.hot = FIRST_HOT * typical;
    this.cold = FIRST_COLD * typical;
    this.fullLength = firstLength;
  }

  get startsFromBest(): boolean {
    return this.round > 0;
  }

  get isDemanding(): boolean {
    return this.rounds[this.round].isDemanding;
  }

  get progress(): number {
    return this.elapsed / (this.fullLength * this.rounds[this.round].length);
  }

  /** Makes the next round a mild one, after which the others go on where they were. */
  interject(): void {
    this.resumed ??= this.round;
    this.round = INTERJECTED;
    this.elapsed = 0;
    this.temperature = this.at(this.rounds[this.round].from);
  }

  /** Accounts for a tick. */
  advance(tries: number, climbs: number): void {
    const stage = Math.floor(this.progress * STAGES);
    this.tries[stage] += tries;
    this.climbs[stage] += climbs;
    this.elapsed++;
    const { from, to } = this.rounds[this.round];
    this.temperature = this.at(from + (to - from) * this.progress);
  }

  /** `isGain` is whether the round that has ended improved the best solution by enough to matter. */
  nextRound(isGain: boolean): void {
    const round = this.rounds[this.round];
    if (this.round === 0) {
      const [hot, cold] = [this.where(HOT_RATE), this.where(COLD_RATE)];
      this.hot = Math.min(this.typical / 2, hot);
      this.cold = Math.max(this.hot / 1000, Math.min(this.hot / 3, cold));
    } else if (!isGain) {
      round.length = Math.max(
        SHORTEST,
        Math.min(LONGEST, round.length * (this.hasGained ? 1.5 : 0.75)),
      );
    }
    this.hasGained = this.round > 0 && isGain;
    if (!this.hasGained) this.round = this.resumed ?? (this.round + 1) % INTERJECTED;
    if (this.round === 0 && this.resumed === undefined) this.fullLength *= GROWTH;
    if (!this.hasGained) this.resumed = undefined;
    this.tries.fill(0);
    this.climbs.fill(0);
    this.elapsed = 0;
    this.temperature = this.at(this.rounds[this.round].from);
  }

  /** The temperature that far through the range. */
  private at(fraction: number): number {
    return this.hot * (this.cold / this.hot) ** fraction;
  }

  /** The temperature at which the round had that rate, or one a little beyond its range. */
  private where(rate: number): number {
    const above = this.climbs.filter(
      (climbs: number, stage: number): boolean => climbs > rate * this.tries[stage],
    ).length;
    if (above === 0) return 1.5 * this.hot;
    return above === STAGES ? this.cold / 2 : this.at(above / STAGES);
  }
}
