/** The term at `index` of 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, IPL 47, 1993). */
export function luby(index: number): number {
  for (let position = index + 1; ;) {
    const power = 2 ** (31 - Math.clz32(position));
    if (position === 2 * power - 1) return power;
    position -= power - 1;
  }
}
