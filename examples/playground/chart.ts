/** The best value and the bound over time. */
import { byId } from './dom.js';

export type Step = readonly [seconds: number, value: number];

const [LEFT, RIGHT, TOP, BOTTOM] = [58, 12, 8, 22];

/** Early values are far off, so the scale goes by the present gap, and they run off the chart. */
export function drawChart(bests: readonly Step[], bounds: readonly Step[], seconds: number): void {
  const latest = [bests, bounds].flatMap(
    (steps: readonly Step[]): number | [] => steps.at(-1)?.[1] ?? [],
  );
  const chart = byId('chart');
  chart.hidden = latest.length === 0;
  if (chart.hidden) return;
  const [width, height] = [chart.clientWidth - LEFT - RIGHT, chart.clientHeight - TOP - BOTTOM];
  const [least, most] = [Math.min(...latest), Math.max(...latest)];
  const margin = Math.max((most - least) / 2, Math.abs(most) / 40) || 1;
  const [low, high] = [least - margin, most + margin];
  const x = (time: number): number => LEFT + (width * time) / seconds;
  const y = (value: number): number =>
    TOP + (height * (high - Math.max(low, Math.min(high, value)))) / (high - low);
  const line = (steps: readonly Step[], name: string): string => {
    const corners = steps.map(
      ([time, value]: Step, i: number): string =>
        `${x(time)},${y(value)} ${x(steps[i + 1]?.[0] ?? seconds)},${y(value)}`,
    );
    return `<polyline class="${name}" points="${corners.join(' ')}"/>`;
  };
  const values = ticksOf(low, high, 3).map(
    (value: number): string =>
      `<path d="M${LEFT} ${y(value)}h${width}"/><text x="${LEFT - 6}" y="${y(value) + 4}" text-anchor="end">${value}</text>`,
  );
  const times = ticksOf(0, seconds, 6).map(
    (time: number): string =>
      `<text x="${x(time)}" y="${TOP + height + 16}" text-anchor="middle">${time} s</text>`,
  );
  // All of it is made from numbers.
  chart.innerHTML = `<svg><path d="M${LEFT} ${TOP}v${height}h${width}"/>${[...values, ...times].join('')}${line(bounds, 'bound')}${line(bests, 'best')}</svg>`;
}

/** Round numbers in the range, about that many at most. */
function ticksOf(low: number, high: number, most: number): number[] {
  const rough = (high - low) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor: number): boolean => factor * power >= rough) ?? 10);
  const ticks: number[] = [];
  for (let i = Math.ceil(low / step); i * step <= high && ticks.length <= most; i++)
    ticks.push(Number((i * step).toPrecision(12)));
  return ticks;
}
