/** The distance from the best value to the bound, as a share of the larger. Only none shows as 0. */
export function gapText(best: number, bound: number): string {
  if (best === bound) return '0%';
  const share = Math.abs(best - bound) / Math.max(Math.abs(best), Math.abs(bound));
  return `${Math.max(0.01, 100 * share).toFixed(2)}%`;
}
