import type { Brancher } from '../brancher.js';
import type { Episode, Episodes } from '../method.js';

const RESTART_UNIT = 100;

/** The term at `index` of 1, 1, 2, 1, 1, 2, 4, … (Luby, Sinclair and Zuckerman, IPL 47, 1993). */
export function luby(index: number): number {
  for (let position = index + 1; ;) {
    const power = 2 ** (31 - Math.clz32(position));
    if (position === 2 * power - 1) return power;
    position -= power - 1;
  }
}

/** Complete search with restarts, in turns by the model's own brancher and by activity. */
export function exactSearch(own: Brancher | undefined): Episodes {
  const branchers = own === undefined ? [undefined] : [own, undefined];
  let count = 0;
  return (): Episode => {
    const turn = count++;
    return {
      brancher: branchers[turn % branchers.length],
      failures: RESTART_UNIT * luby(Math.floor(turn / branchers.length)),
    };
  };
}
