/** Runs one job in a worker of its own, and shows how it goes. */
import { type Step, drawChart } from './chart.js';
import { byId, setBlob } from './dom.js';
import type { Job, Report } from './messages.js';

const REDRAW_MILLISECONDS = 100;
const MAX_PRINTED = 20_000;
const SVG = 'image/svg+xml';

function setText(id: string, text: string | number = '–'): void {
  byId(id).textContent = String(text);
}

/** A picture is an image and no markup, so nothing in it can run. */
function showSolution({ text, svg, csv }: Report): void {
  setText('solution', text ?? '');
  setBlob(byId('picture'), 'src', svg, SVG);
  setBlob(byId('save-svg'), 'href', svg, SVG);
  setBlob(byId('save-csv'), 'href', csv, 'text/csv');
  setBlob(byId('save-text'), 'href', text, 'text/plain');
}

export class Run {
  private readonly worker: Worker = new Worker(new URL('./worker/runner.ts', import.meta.url), {
    type: 'module',
  });
  private readonly startedAt: number = performance.now();
  private readonly timer: number = setInterval((): void => this.redraw(), REDRAW_MILLISECONDS);
  private readonly bests: Step[] = [];
  private readonly bounds: Step[] = [];
  private readonly source: string;
  private readonly markLine: (line: number) => void;
  private printed: string = '';
  private status: string = 'done';
  private isOver: boolean = false;

  constructor(job: Job, markLine: (line: number) => void) {
    this.source = 'file' in job ? job.file.name : 'The model';
    this.markLine = markLine;
    showSolution({});
    setText('message', '');
    setText('status', 'solving');
    byId<HTMLButtonElement>('stop').disabled = false;
    this.redraw();
    this.worker.onmessage = ({ data }: MessageEvent<Report>): void => this.receive(data);
    this.worker.onerror = (event: ErrorEvent): void => {
      event.preventDefault();
      // The worker reports its own errors, once it has loaded.
      if (!event.message)
        this.receive({ error: { message: 'the solver could not be loaded' }, isLast: true });
    };
    this.worker.postMessage(job);
  }

  end(status: string = 'stopped'): void {
    if (this.isOver) return;
    this.isOver = true;
    this.worker.terminate();
    clearInterval(this.timer);
    this.redraw();
    setText('status', status);
    byId<HTMLButtonElement>('stop').disabled = true;
  }

  private get seconds(): number {
    return Math.max(1, performance.now() - this.startedAt) / 1000;
  }

  private receive(report: Report): void {
    if (this.isOver) return;
    const { best, bound, printed, error } = report;
    this.record(this.bests, best);
    this.record(this.bounds, bound);
    if (report.text !== undefined) showSolution(report);
    if (printed !== undefined) this.printed += `${printed}\n`;
    this.status = error ? 'error' : (report.status ?? this.status);
    if (error)
      setText(
        'message',
        `${this.source}${error.line ? `, line ${error.line}` : ''}: ${error.message}`,
      );
    if (error?.line) this.markLine(error.line);
    // Without a limit, a loop that prints would flood the page.
    if (this.printed.length > MAX_PRINTED)
      setText('message', 'It was stopped, as it printed too much.');
    if (this.printed.length > MAX_PRINTED) this.end();
    if (report.isLast) this.end(this.status);
  }

  private record(steps: Step[], value: number | undefined): void {
    if (Number.isFinite(value) && value !== steps.at(-1)?.[1])
      steps.push([this.seconds, value as number]);
  }

  private redraw(): void {
    setText('time', `${this.seconds.toFixed(1)} s`);
    setText('best', this.bests.at(-1)?.[1]);
    setText('bound', this.bounds.at(-1)?.[1]);
    if (byId('printed').textContent !== this.printed) setText('printed', this.printed);
    drawChart(this.bests, this.bounds, this.seconds);
  }
}
