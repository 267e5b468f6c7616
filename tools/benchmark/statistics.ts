/** The geometric mean of `value + shift`, less `shift`, which keeps tiny values from dominating. */
export function shiftedGeometricMean(values: readonly number[], shift: number): number {
  let logarithms = 0;
  for (const value of values) logarithms += Math.log(value + shift);
  return Math.exp(logarithms / values.length) - shift;
}

/** The geometric mean shifted by 1 s. An unfinished run is `undefined`, and counts as twice the limit. */
export function meanTime(seconds: readonly (number | undefined)[], limitSeconds: number): number {
  const charged = seconds.map((time: number | undefined): number => time ?? 2 * limitSeconds);
  return shiftedGeometricMean(charged, 1);
}
