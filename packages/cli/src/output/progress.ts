import { gapText } from '@tutti-cp/problems';

const REDRAW_MILLISECONDS = 100;
/** A bound may creep up in many small steps, which would flood a log. */
const SECONDS_BETWEEN_BOUNDS = 1;
const ERASE_LINE = '\r\x1b[K';

export interface Output {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** Shows how a search stands: on a terminal as one line that is redrawn, and else as plain lines. */
export class ProgressDisplay {
  private readonly output: Output;
  private readonly inUnits: (value: number) => number;
  private readonly timer: NodeJS.Timeout | undefined;
  private best: number | undefined = undefined;
  private bound: number | undefined = undefined;
  private loggedBound: number | undefined = undefined;
  private loggedAt: number = process.uptime();

  constructor(output: Output, inUnits: (value: number) => number = Number) {
    this.output = output;
    this.inUnits = inUnits;
    const isLive = output.isTTY === true && process.env.TERM !== 'dumb';
    this.timer = isLive
      ? setInterval((): void => this.redraw(), REDRAW_MILLISECONDS).unref()
      : undefined;
  }

  showSolution(objective: number | undefined, bound: number | undefined): void {
    if (objective === undefined) return;
    this.best = objective;
    this.bound = bound ?? this.bound;
    this.log();
  }

  showBound(bound: number | undefined): void {
    this.bound = bound ?? this.bound;
    const isDue = process.uptime() >= this.loggedAt + SECONDS_BETWEEN_BOUNDS;
    if (isDue && this.bound !== this.loggedBound) this.log();
  }

  /** Leaves the terminal clear for the result. */
  end(): void {
    if (this.timer === undefined) return;
    clearInterval(this.timer);
    this.output.write(ERASE_LINE);
  }

  private log(): void {
    if (this.timer !== undefined) return;
    this.loggedAt = process.uptime();
    this.loggedBound = this.bound;
    this.output.write(`${this.line(2)}\n`);
  }

  private redraw(): void {
    const advice = this.best === undefined ? 'searching' : 'Ctrl-C stops with the best so far';
    // A line that wraps could not be erased.
    const room = (this.output.columns || Infinity) - 1;
    const [short, long] = [this.line(1), `${this.line(1)}  (${advice})`];
    this.output.write(ERASE_LINE + (long.length <= room ? long : short.slice(0, room)));
  }

  private line(decimals: number): string {
    const { best, bound } = this;
    const parts = [`${process.uptime().toFixed(decimals).padStart(7)} s`];
    if (best !== undefined) parts.push(`best ${this.inUnits(best)}`);
    if (bound !== undefined) parts.push(`bound ${this.inUnits(bound)}`);
    if (best !== undefined && bound !== undefined) parts.push(`gap ${gapText(best, bound)}`);
    return parts.join('  ');
  }
}
