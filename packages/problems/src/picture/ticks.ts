const MAX_TICKS = 12;
/** In seconds, the steps that suit a clock. */
const CLOCK_STEPS = [60, 300, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];

/** Round values from `first` to `last` for an axis: multiples of a step of the clock, or else of 1, 2 or 5 times a power of ten. */
export function ticksOf(first: number, last: number, isClock: boolean = false): number[] {
  const magnitude = 10 ** Math.floor(Math.log10(Math.max(1, (last - first) / 10)));
  const decimal = [1, 2, 5, 10].map((factor: number): number => factor * magnitude);
  const step = [...(isClock ? CLOCK_STEPS : []), ...decimal].find(
    (each: number): boolean => last - first <= MAX_TICKS * each,
  ) as number;
  const ticks: number[] = [];
  for (let tick = Math.ceil(first / step) * step; tick <= last; tick += step) ticks.push(tick);
  return ticks;
}
