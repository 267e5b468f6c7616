/** How many times the effort up to the last gain a search may go on without another. */
const STRETCH = 4;

/** Tells when a search has stagnated, in any unit of effort. */
export class Patience {
  private readonly least: number;
  private effort: number = 0;
  private effortAtGain: number = 0;

  constructor(least: number) {
    this.least = least;
  }

  get isSpent(): boolean {
    return this.effort - this.effortAtGain > Math.max(this.least, STRETCH * this.effortAtGain);
  }

  spend(effort: number, hasGained: boolean): void {
    this.effort += effort;
    if (hasGained) this.effortAtGain = this.effort;
  }
}
