/** `Σ coefficient * link`. It is declared here, since the published types cannot name what is joined in. */
export interface Line {
  readonly terms: readonly number[];
  readonly coefficients: readonly number[];
}

/** A line over the links that is at most its limit. */
export type Inequality = readonly [line: Line, limit: number];

/** `coefficientOf` is asked about each link below `count`. */
export function lineOf(count: number, coefficientOf: (link: number) => number): Line {
  const terms: number[] = [];
  const coefficients: number[] = [];
  for (let link = 0; link < count; link++) {
    const coefficient = coefficientOf(link);
    if (coefficient === 0) continue;
    terms.push(link);
    coefficients.push(coefficient);
  }
  return { terms, coefficients };
}
