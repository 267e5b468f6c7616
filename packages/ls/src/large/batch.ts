import { Pins } from './fragment.js';

/**
 * Several fragments of one solution. What all of them hold is pinned once and stays pinned, so that a
 * fragment costs about what the others free, and not what the model has.
 */
export class Batch {
  /** The pins that they share, and the rest of each. */
  readonly common: Pins = new Pins();
  readonly own: readonly Pins[];

  constructor(fragments: readonly Pins[]) {
    const [first] = fragments;
    const positions = new Map<number, number>();
    for (const [position, variable] of first.variables.entries()) positions.set(variable, position);
    const agreeing = new Uint8Array(first.variables.length);
    const placeOf = (pins: Pins, i: number): number => {
      const at = positions.get(pins.variables[i]) ?? -1;
      return at >= 0 && first.mins[at] === pins.mins[i] && first.maxes[at] === pins.maxes[i]
        ? at
        : -1;
    };
    const places = fragments.map((pins: Pins): number[] =>
      pins.variables.map((_: number, i: number): number => placeOf(pins, i)),
    );
    for (const each of places) for (const at of each) if (at >= 0) agreeing[at]++;
    this.own = fragments.map((pins: Pins, k: number): Pins => {
      const own = new Pins();
      own.allowance = pins.allowance;
      for (const [i, at] of places[k].entries()) {
        const isCommon = at >= 0 && agreeing[at] === fragments.length;
        if (!isCommon || k === 0)
          (isCommon ? this.common : own).add(pins.variables[i], pins.mins[i], pins.maxes[i]);
      }
      return own;
    });
  }
}
