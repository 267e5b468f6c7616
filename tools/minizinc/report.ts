import { formatTable, meanTime } from '../benchmark/index.js';
import type { Instance } from './manifest.js';
import type { Trial } from './trial.js';

/** An instance, and a trial for each solver. */
export interface Comparison {
  readonly instance: Instance;
  readonly trials: readonly Trial[];
}

/** Seconds to a proof, else the best value in brackets; then the peak memory. */
export function formatTrial({ outcome, seconds, objective, status, peakMebibytes }: Trial): string {
  if (outcome === 'wrong' || outcome === 'failed') return outcome.toUpperCase();
  const best = objective ?? (status === 'unknown' ? '-' : 'late');
  const result = outcome === 'finished' ? `${seconds?.toFixed(2)} s` : `(${best})`;
  return peakMebibytes === undefined ? result : `${result}, ${Math.round(peakMebibytes)} MiB`;
}

/** A table of the instances, a summary of each tier, and the remarks. */
export function formatReport(
  solvers: readonly string[],
  comparisons: readonly Comparison[],
  timeLimit: number,
): string {
  const rows = comparisons.map(({ instance, trials }: Comparison): string[] => [
    instance.name,
    instance.status === 'feasible'
      ? `(${instance.objective})`
      : `${instance.objective ?? instance.status}`,
    ...trials.map(formatTrial),
  ]);
  const sections = [formatTable(['instance', 'known', ...solvers], rows)];

  for (const tier of new Set(comparisons.map((each: Comparison): string => each.instance.tier))) {
    const members = comparisons.filter((each: Comparison): boolean => each.instance.tier === tier);
    const title = `tier \`${tier}\`, ${members.length} instances, ${timeLimit} s`;
    const summaries = solvers.map((solver: string, column: number): string[] => [
      solver,
      ...summarise(
        members.map((each: Comparison): Trial => each.trials[column]),
        timeLimit,
      ),
    ]);
    const header = [
      'finished',
      'mean time',
      'peak memory',
      'solutions verified',
      'wrong',
      'failed',
    ];
    sections.push(formatTable([title, ...header], summaries));
  }

  const remarks = comparisons.flatMap(({ instance, trials }: Comparison): string[] =>
    trials.flatMap(({ remark }: Trial, column: number): string[] =>
      remark === undefined ? [] : [`- ${solvers[column]} on ${instance.name}: ${remark}`],
    ),
  );
  if (remarks.length > 0) sections.push(remarks.join('\n'));
  return sections.join('\n\n');
}

function summarise(trials: readonly Trial[], timeLimit: number): string[] {
  const count = (outcome: Trial['outcome']): string =>
    `${trials.filter((trial: Trial): boolean => trial.outcome === outcome).length}`;
  const times = trials.map((trial: Trial): number | undefined =>
    trial.outcome === 'finished' ? trial.seconds : undefined,
  );
  const peak = Math.max(...trials.map((trial: Trial): number => trial.peakMebibytes ?? 0));
  const checked = trials.filter((trial: Trial): boolean => trial.verified !== undefined);
  const verified = checked.filter((trial: Trial): boolean => trial.verified === true);
  return [
    count('finished'),
    `${meanTime(times, timeLimit).toFixed(2)} s`,
    peak === 0 ? '-' : `${Math.round(peak)} MiB`,
    checked.length === 0 ? '-' : `${verified.length} of ${checked.length}`,
    count('wrong'),
    count('failed'),
  ];
}
