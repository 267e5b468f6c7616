/** Puts the results of several searches together. */
import { type Statistics, addMethods } from '../search/result.js';

/** The statistics of no search at all. */
export const NO_STATISTICS: Statistics = Object.freeze({
  seconds: 0,
  extractionSeconds: 0,
  solutions: 0,
  decisions: 0,
  failures: 0,
  restarts: 0,
  propagations: 0,
  learntClauses: 0,
  variables: 0,
  propagators: 0,
  peakDepth: 0,
});

const COUNTS = ['solutions', 'decisions', 'failures', 'restarts', 'propagations'] as const;
const TIMES = ['seconds', 'extractionSeconds'] as const;

/**
 * The statistics of two searches as one. Those that run `inTurn` on one solver add up their times, and
 * the second has the clauses of both; those that run `atOnce` add up their clauses instead.
 */
export function addStatistics(
  first: Statistics,
  second: Statistics,
  how: 'inTurn' | 'atOnce',
): Statistics {
  const total = {
    ...second,
    peakDepth: Math.max(first.peakDepth, second.peakDepth),
    methods: addMethods([...(first.methods ?? []), ...(second.methods ?? [])]),
    structures: [...new Set([...(first.structures ?? []), ...(second.structures ?? [])])],
  };
  for (const name of COUNTS) total[name] += first[name];
  if (how === 'inTurn') {
    for (const name of TIMES) total[name] += first[name];
    return total;
  }
  for (const name of [...TIMES, 'variables', 'propagators'] as const) {
    total[name] = Math.max(first[name], second[name]);
  }
  total.learntClauses += first.learntClauses;
  return total;
}
