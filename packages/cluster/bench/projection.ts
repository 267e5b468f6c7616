/** The model that docs/cluster.md describes under "Scaling". */
import { formatTable } from '@tutti-cp/tools/benchmark';

export const SLICE_SECONDS = 0.25;
const OPENING_TASKS = 32;
/** The jobs that one job is split into, at the least. */
const FAN_OUT = 4;

export interface Run {
  readonly workers: number;
  readonly solutions: number;
  readonly seconds: number;
  /** The time before the first job was queued. */
  readonly openingSeconds: number;
  readonly jobSeconds: readonly number[];
  /** What Redis carried, and the processor time that it and the coordinator took. */
  readonly bytes: number;
  readonly redisSeconds: number;
  readonly coordinatorSeconds: number;
}

/** For the measured search, and for searches with the same jobs but many times the work. */
export function projectionTable(run: Run): string {
  const jobs = run.jobSeconds.length;
  const work = run.jobSeconds.reduce((total: number, each: number): number => total + each, 0);
  const longest = Math.max(...run.jobSeconds);
  const service = Math.max(run.redisSeconds, run.coordinatorSeconds) / jobs;
  const rows = [1, 100, 10_000].flatMap((scale: number): string[][] =>
    [64, 1024].map((workers: number): string[] => {
      const rampUp = Math.log(workers / OPENING_TASKS) / Math.log(FAN_OUT);
      const tail = Math.log2(Math.max(1, (scale * longest) / SLICE_SECONDS));
      const round = Math.max(SLICE_SECONDS, FAN_OUT * workers * service);
      const seconds =
        run.openingSeconds + (scale * work) / workers + round * Math.ceil(rampUp + tail);
      const traffic = ((FAN_OUT * workers) / round) * (run.bytes / jobs);
      const figures = [scale * work, workers, (scale * work) / seconds];
      return [
        ...figures.map((each: number): string => each.toFixed(0)),
        (traffic / 1e6).toFixed(1),
      ];
    }),
  );
  const header = ['work, s', 'workers', 'projected speed-up', 'projected peak traffic, MB/s'];
  const inputs = `${jobs} jobs of up to ${longest.toFixed(2)} s, each with ${(1000 * service).toFixed(2)} ms of service`;
  return `A projection, from ${inputs}:\n\n${formatTable(header, rows)}`;
}
