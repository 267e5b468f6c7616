/** Shows one solve on the page. */
import { type Problem, gapText } from 'tutti-cp/problems';
import type { Solution } from 'tutti-cp';

const REDRAW_MILLISECONDS = 100;
/** The chart's own coordinates. */
const [WIDTH, HEIGHT] = [1000, 100];
const NOTHING = '–';

type Step = readonly [seconds: number, value: number];

export function byId<Kind extends HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

function setText(id: string, text: string | number | undefined): void {
  byId(id).textContent = String(text ?? NOTHING);
}

/** Solutions may come far faster than they can be drawn, so it redraws on a timer. */
export class View {
  private readonly startedAt: number = performance.now();
  private readonly timer: number = setInterval((): void => this.redraw(), REDRAW_MILLISECONDS);
  private readonly bests: Step[] = [];
  private readonly bounds: Step[] = [];
  private problem: Problem | undefined = undefined;
  private undrawn: Solution | undefined = undefined;

  constructor() {
    for (const id of ['message', 'picture', 'solution']) setText(id, '');
    setText('status', 'solving');
    byId<HTMLButtonElement>('stop').disabled = false;
    this.redraw();
  }

  showProblem(problem: Problem): void {
    this.problem = problem;
    setText('message', (problem.warnings ?? []).join('\n'));
  }

  showSolution(solution: Solution): void {
    this.undrawn = solution;
    this.record(this.bests, solution.objective);
  }

  showBound(bound: number | undefined): void {
    this.record(this.bounds, bound);
  }

  end(status: string, message?: string): void {
    clearInterval(this.timer);
    this.redraw();
    setText('status', status);
    if (message !== undefined) setText('message', message);
    byId<HTMLButtonElement>('stop').disabled = true;
  }

  private get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private record(steps: Step[], value: number | undefined): void {
    if (value === undefined) return;
    const shown = this.problem?.inUnits?.(value) ?? value;
    if (shown !== steps.at(-1)?.[1]) steps.push([this.seconds, shown]);
  }

  private redraw(): void {
    const [best, bound] = [this.bests.at(-1)?.[1], this.bounds.at(-1)?.[1]];
    setText('time', `${this.seconds.toFixed(1)} s`);
    setText('best', best);
    setText('bound', bound);
    setText('gap', best === undefined || bound === undefined ? undefined : gapText(best, bound));
    this.drawChart(best ?? bound ?? 0, bound ?? best ?? 0);

    const { problem, undrawn } = this;
    if (problem === undefined || undrawn === undefined) return;
    this.undrawn = undefined;
    setText('solution', problem.describe(undrawn));
    // The pictures escape all text that comes from a file.
    byId('picture').innerHTML = problem.picture?.(undrawn) ?? '';
    if (problem.picture === undefined)
      byId('solution').closest('details')?.setAttribute('open', '');
  }

  /** Early values are far off, so the scale goes by the present gap, and they run off the chart. */
  private drawChart(best: number, bound: number): void {
    const { seconds } = this;
    const middle = (best + bound) / 2;
    const span = Math.max(3 * Math.abs(best - bound), Math.abs(middle) / 20) || 1;
    const point = (time: number, value: number): string =>
      `${(WIDTH * time) / seconds},${HEIGHT * (0.5 - (value - middle) / span)}`;
    const line = (steps: readonly Step[]): string =>
      steps
        .map(
          ([time, value]: Step, i: number): string =>
            `${point(time, value)} ${point(steps[i + 1]?.[0] ?? seconds, value)}`,
        )
        .join(' ');
    byId('best-line').setAttribute('points', line(this.bests));
    byId('bound-line').setAttribute('points', line(this.bounds));
  }
}
