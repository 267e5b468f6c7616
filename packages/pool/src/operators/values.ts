/** What the classical operators propose. Each lists its changes first, so that repair keeps those. */
import type { IntExpr, Solution } from '@tutti-cp/concert';
import { Goal, type Random } from '@tutti-cp/solver';
import { type Wish, preferValues, randomValues, wishesOf } from './preferences.js';

/** Tells, by position, the genes that an operator picks. */
export type Mask = (position: number) => boolean;

function split(genes: readonly IntExpr[], isPicked: Mask, random: Random): [IntExpr[], IntExpr[]] {
  const parts: [IntExpr[], IntExpr[]] = [[], []];
  for (const [i, gene] of genes.entries()) parts[isPicked(i) ? 0 : 1].push(gene);
  return [random.shuffle(parts[0]), random.shuffle(parts[1])];
}

/** Each gene with the given probability, and at least one unless that is 0. */
export function some(count: number, probability: number, random: Random): Mask {
  const picks = Array.from({ length: count }, (): boolean => random.fraction() < probability);
  if (probability > 0 && !picks.includes(true)) picks[random.below(count)] = true;
  return (position: number): boolean => picks[position];
}

/** Two different numbers below `count` in ascending order, if there are two. */
function twoBelow(count: number, random: Random): [number, number] {
  if (count < 2) return [0, 0];
  const first = random.below(count);
  const second = (first + 1 + random.below(count - 1)) % count;
  return [Math.min(first, second), Math.max(first, second)];
}

export function mutation(
  genes: readonly IntExpr[],
  parent: Solution,
  probability: number,
  random: Random,
): Goal {
  const [changed, kept] = split(genes, some(genes.length, probability, random), random);
  return Goal.and(
    randomValues(changed, random, parent.values(changed)),
    preferValues(wishesOf(parent, kept)),
  );
}

export function relaxation(
  genes: readonly IntExpr[],
  parent: Solution,
  probability: number,
  random: Random,
): Goal {
  const [, kept] = split(genes, some(genes.length, probability, random), random);
  return preferValues(wishesOf(parent, kept));
}

/** The picked genes come from the second parent. Where repair is needed, the other parent is next. */
export function crossover(
  genes: readonly IntExpr[],
  [first, second]: readonly Solution[],
  isPicked: Mask,
  random: Random,
): Goal {
  const [picked, others] = split(genes, isPicked, random);
  return preferValues([
    ...wishesOf(second, picked),
    ...wishesOf(first, others),
    ...wishesOf(second, others),
    ...wishesOf(first, picked),
  ]);
}

export function afterOneCut(count: number, random: Random): Mask {
  const cut = 1 + random.below(Math.max(1, count - 1));
  return (position: number): boolean => position >= cut;
}

export function betweenTwoCuts(count: number, random: Random): Mask {
  if (count < 3) return afterOneCut(count, random);
  const [from, to] = twoBelow(count - 1, random);
  return (position: number): boolean => position > from && position <= to;
}

function rearranged(
  genes: readonly IntExpr[],
  before: readonly number[],
  after: readonly number[],
  random: Random,
): Goal {
  const [changed, kept]: Wish[][] = [[], []];
  for (const [i, gene] of genes.entries())
    (after[i] === before[i] ? kept : changed).push([gene, after[i]]);
  return preferValues([...changed, ...random.shuffle(kept)]);
}

export function swap(genes: readonly IntExpr[], parent: Solution, random: Random): Goal {
  const values = parent.values(genes);
  const swapped = [...values];
  const [i, j] = twoBelow(genes.length, random);
  [swapped[i], swapped[j]] = [values[j], values[i]];
  return rearranged(genes, values, swapped, random);
}

/** Moves a run of values elsewhere, which is to exchange two runs that touch. */
export function translocation(genes: readonly IntExpr[], parent: Solution, random: Random): Goal {
  const values = parent.values(genes);
  const [first, last] = twoBelow(genes.length, random);
  const middle = first + 1 + random.below(last - first);
  const moved = values
    .slice(0, first)
    .concat(values.slice(middle, last + 1), values.slice(first, middle), values.slice(last + 1));
  return rearranged(genes, values, moved, random);
}
