import type { SolveResult } from '@tutti-cp/solver';

/** A block of statistics in MiniZinc's format. Those that are undefined are left out. */
export function formatStatistics(figures: Readonly<Record<string, number | undefined>>): string {
  let text = '';
  for (const [name, value] of Object.entries(figures)) {
    if (value !== undefined) text += `%%%mzn-stat: ${name}=${Number(value.toFixed(6))}\n`;
  }
  return `${text}%%%mzn-stat-end\n`;
}

/** The closing statistics, under MiniZinc's standard names. */
export function finalStatistics(
  { objective, bound, statistics }: SolveResult,
  readSeconds: number,
): string {
  return formatStatistics({
    objective,
    objectiveBound: bound,
    solutions: statistics.solutions,
    nodes: statistics.decisions,
    failures: statistics.failures,
    restarts: statistics.restarts,
    variables: statistics.variables,
    propagators: statistics.propagators,
    propagations: statistics.propagations,
    peakDepth: statistics.peakDepth,
    nogoods: statistics.learntClauses,
    readTime: readSeconds,
    initTime: readSeconds + statistics.extractionSeconds,
    solveTime: statistics.seconds - statistics.extractionSeconds,
  });
}
