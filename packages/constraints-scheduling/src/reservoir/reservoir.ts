import { type Operand, type Task, cumulative, scalarProduct, sum } from '@tutti-cp/concert';
import { type ReservoirArgs, planningKinds } from '@tutti-cp/concert/planning';
import { type Extension, type Extraction, type View, extractConstraint } from '@tutti-cp/solver';

type Change = ReservoirArgs['changes'][number];

/**
 * Each limit of a stock is a `cumulative`: what is still to come in takes up room from the beginning until
 * it does, and what goes out from then to the end (Simonis and Cornelissens, CP 1995).
 */
export const reservoirExtractor: Extension = extractConstraint(planningKinds.reservoir, {
  post(extraction: Extraction, { changes, initial, min, max }: ReservoirArgs): void {
    const times = changes.map(({ at }: Change): View => extraction.view(at));
    const first = times.reduce(
      (least: number, time: View): number => Math.min(least, time.min()),
      Infinity,
    );
    const end = times.reduce(
      (most: number, time: View): number => Math.max(most, time.max() + 1),
      first,
    );
    for (const [sign, room] of [
      [1, initial - min],
      ...(max === undefined ? [] : [[-1, max - initial]]),
    ]) {
      const incoming = changes.filter(({ amount }: Change): boolean => sign * amount > 0);
      if (incoming.length === changes.length) continue;
      const taskOf = ({ at, amount, presence }: Change): Task =>
        sign * amount > 0
          ? { start: first, duration: sum([at, 0 - first]), presence }
          : { start: at, duration: scalarProduct([1, -1], [end, at]), presence };
      const sizeOf = ({ amount }: Change): number => Math.abs(amount);
      const capacity = scalarProduct(
        [1, ...incoming.map(sizeOf)],
        [room, ...incoming.map(({ presence }: Change): Operand => presence ?? 1)],
      );
      extraction.enforce(cumulative(changes.map(taskOf), changes.map(sizeOf), capacity));
    }
  },
});
