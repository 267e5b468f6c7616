import { type Content, colour, svgDocument, tag } from '../picture/svg.js';
import { ticksOf } from '../picture/ticks.js';

/** A job's time on something. Bars of one job have one colour. */
export interface Bar {
  readonly job: number;
  readonly start: number;
  readonly end: number;
  /** In place of the job's number. */
  readonly caption?: string;
  /** The part after this time is marked. */
  readonly due?: number | undefined;
}

export interface Row {
  readonly label: string;
  readonly bars: readonly Bar[];
}

export interface Load extends Bar {
  readonly demand: number;
}

export interface Resource {
  readonly label: string;
  readonly capacity: number;
  /** In order of their starts. */
  readonly loads: readonly Load[];
}

export interface Chart {
  readonly title: string;
  readonly makespan: number;
  readonly rows: readonly Row[];
  /** Each is drawn below the rows, as a stack of its loads over time. */
  readonly resources: readonly Resource[];
  /** A time in the file's units. */
  readonly timeOf?: ((time: number) => number | string) | undefined;
}

/** The horizontal position of a time, and its text. */
interface Scale {
  x(time: number): number;
  text(time: number): string;
}

const WIDTH = 1000;
const LEFT = 92;
const RIGHT = 24;
const TOP = 44;
const BOTTOM = 32;
const ROW_HEIGHT = 26;
const BAR_HEIGHT = 22;
const RESOURCE_HEIGHT = 84;
const RESOURCE_GAP = 14;
const DIGIT_WIDTH = 6.5;
const MAX_LABEL = 12;
const INK = '#333';
const LATE = '#c00';

/** A Gantt chart, as an SVG document. */
export function ganttChart({ title, makespan, rows, resources, timeOf = String }: Chart): string {
  const scale: Scale = {
    x: (time: number): number => LEFT + (time * (WIDTH - LEFT - RIGHT)) / Math.max(1, makespan),
    text: (time: number): string => String(timeOf(time)),
  };
  const rowsEnd = TOP + rows.length * ROW_HEIGHT;
  const pitch = RESOURCE_GAP + RESOURCE_HEIGHT;
  const bottom = rowsEnd + resources.length * pitch;
  return svgDocument(
    title,
    WIDTH,
    bottom + BOTTOM,
    tag('text', { x: LEFT, y: 26, 'font-size': 15, 'font-weight': 'bold', fill: INK }, title),
    drawAxis(makespan, scale, bottom),
    rows.map((row: Row, i: number): Content => drawRow(row, scale, TOP + i * ROW_HEIGHT)),
    resources.map((resource: Resource, i: number): Content =>
      drawResource(resource, scale, rowsEnd + (i + 1) * pitch),
    ),
  );
}

function drawAxis(makespan: number, { x, text }: Scale, bottom: number): Content {
  const tick = (time: number, stroke: string): Content => [
    tag('line', { x1: x(time), x2: x(time), y1: TOP - 4, y2: bottom + 4, stroke }),
    tag('text', { x: x(time), y: bottom + 18, 'text-anchor': 'middle', fill: INK }, text(time)),
  ];
  const times = ticksOf(0, makespan, text(0).includes(':'));
  const clear = times.filter((time: number): boolean => time + (times[1] ?? 0) / 2 < makespan);
  return [clear.map((time: number): Content => tick(time, '#e2e2e2')), tick(makespan, INK)];
}

function drawRow({ label, bars }: Row, { x, text }: Scale, top: number): Content {
  const baseline = top + BAR_HEIGHT / 2 + 4;
  const drawBar = ({ job, start, end, caption, due = end }: Bar): Content => {
    const [name, late] = [caption ?? String(job), x(Math.max(start, due))];
    const width = x(end) - x(start);
    const shape = { x: x(start), y: top, width, height: BAR_HEIGHT, rx: 2 };
    const centre = { x: x(start) + width / 2, y: baseline, 'text-anchor': 'middle' };
    return [
      tag(
        'rect',
        { ...shape, ...paint(job) },
        tag('title', {}, `${caption ?? `job ${job}`}: ${text(start)} to ${text(end)}`),
      ),
      due < end
        ? tag(
            'rect',
            { x: late, y: top + BAR_HEIGHT - 3, width: x(end) - late, height: 4, fill: LATE },
            tag('title', {}, `due at ${text(due)}`),
          )
        : [],
      width > name.length * DIGIT_WIDTH + 2
        ? tag('text', { ...centre, 'font-size': 11, 'pointer-events': 'none' }, name)
        : [],
    ];
  };
  return [drawLabel(label, baseline, INK), bars.map(drawBar)];
}

/** Each load lies on those that started before it, and steps down as they end. */
function drawResource({ label, capacity, loads }: Resource, { x }: Scale, base: number): Content {
  const y = (amount: number): number => base - (amount * RESOURCE_HEIGHT) / Math.max(1, capacity);
  const point = (time: number, amount: number): string =>
    `${x(time).toFixed(1)},${y(amount).toFixed(1)}`;
  let running: Load[] = [];
  const shapes = loads.map((load: Load): Content => {
    const { job, start, end, demand } = load;
    running = running.filter((other: Load): boolean => other.end > start);
    running.sort((a: Load, b: Load): number => a.end - b.end);
    let level = running.reduce((total: number, other: Load): number => total + other.demand, 0);
    const corners = [[start, level]];
    for (const other of running) {
      if (other.end < end) corners.push([other.end, level], [other.end, (level -= other.demand)]);
    }
    corners.push([end, level]);
    running.push(load);
    const edge = (lift: number): string[] =>
      corners.map(([time, amount]: number[]): string => point(time, amount + lift));
    const points = [...edge(0), ...edge(demand).reverse()].join(' ');
    return tag('polygon', { points, ...paint(job) }, tag('title', {}, `job ${job} uses ${demand}`));
  });
  const line = (amount: number, dashes?: string): Content => {
    const ends = { x1: LEFT, x2: WIDTH - RIGHT, y1: y(amount), y2: y(amount) };
    return tag('line', { ...ends, stroke: INK, 'stroke-dasharray': dashes });
  };
  const middle = base - RESOURCE_HEIGHT / 2;
  const labels = [
    drawLabel(label, middle, INK),
    drawLabel(`limit ${capacity}`, middle + 15, '#777'),
  ];
  return [labels, shapes, line(0), line(capacity, '4 3')];
}

function drawLabel(text: string, baseline: number, fill: string): Content {
  const letters = [...text];
  const shown =
    letters.length > MAX_LABEL
      ? [`${letters.slice(0, MAX_LABEL - 1).join('')}…`, tag('title', {}, text)]
      : text;
  return text === ''
    ? []
    : tag('text', { x: LEFT - 8, y: baseline, 'text-anchor': 'end', fill }, shown);
}

function paint(job: number): Record<string, string | number> {
  return { fill: colour(job, 68 + 6 * (job % 3)), stroke: colour(job, 35), 'stroke-width': 0.6 };
}
