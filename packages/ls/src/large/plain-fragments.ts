/** Fragments that know nothing of the constraints. `decisions` are variables' indices. */
import type { Random } from '@tutti-cp/solver';
import { type Fragment, Pins, countOf } from './fragment.js';

export function randomFragment(decisions: readonly number[]): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const held = random.shuffle([...decisions]).slice(countOf(share, decisions.length, random));
    return Pins.holding(held, values, random);
  };
}

/** One or two stretches of the list: what is declared together tends to belong together. */
export function stretchFragment(decisions: readonly number[]): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const stretches = 1 + random.below(2);
    const length = Math.ceil(countOf(share, decisions.length, random) / stretches);
    let held = [...decisions];
    for (let i = 0; i < stretches; i++) {
      const start = random.below(held.length);
      held = [...held.slice(start), ...held.slice(0, start)].slice(length);
    }
    return Pins.holding(held, values, random);
  };
}

/** The variables with a few of the values, or with a range of them: whole bins, colours or periods. */
export function valueFragment(decisions: readonly number[]): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const centre = values[decisions[random.below(decisions.length)]];
    const isRange = random.below(2) === 0;
    const ranks = new Map<number, number>();
    for (const variable of decisions) {
      const value = values[variable];
      if (!ranks.has(value))
        ranks.set(value, isRange ? Math.abs(value - centre) : random.fraction());
    }
    const rankOf = (variable: number): number => ranks.get(values[variable]) as number;
    const order = random
      .shuffle([...decisions])
      .sort((a: number, b: number): number => rankOf(a) - rankOf(b));
    return Pins.holding(order.slice(countOf(share, order.length, random)), values, random);
  };
}
