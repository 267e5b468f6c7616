import type { IntVar } from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import { type Column, FAILS, HOLDS, type Pattern, valuesOf } from './patterns.js';
import type { Line, Share } from './rota.js';

/** The most nodes of a layer, and the most patterns that are counted at one variable. */
const MAX_WIDTH = 2000;
const MAX_COUNTED = 20;

/** What a line adds to: the cost, one of its totals, or a link. */
export interface Account {
  readonly total?: number;
  readonly link?: number;
}

/** The columns and the shares of a line, each with its account. */
export interface Entries {
  readonly columns: [Column, Account][];
  readonly shares: [Share, Account][];
}

/** A value at a position, with all that it adds. Many arcs have the same. */
export interface Effect {
  /** Of the variable. */
  readonly index: number;
  readonly value: number;
  cost: number;
  readonly totals: number[];
  /** Pairs of a link and an amount. */
  readonly links: number[];
}

/** A pattern at one position: where the state before has it, and its slot if it reads the variable. */
interface Reading {
  readonly pattern: Pattern;
  readonly share: [Share, Account] | undefined;
  from: number;
  slot: number;
  isDue: boolean;
}

/** Node 0 is the end and the last one the start, and each arc leads to a lower node. */
export interface Diagram {
  /** The arcs of a node are from its start to the next one's. */
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly arcEffects: Int32Array;
  readonly effects: readonly Effect[];
}

/**
 * The reduced decision diagram whose paths are the ways to keep a line's rules (Bergman, Cire, van Hoeve and Hooker,
 * 2016). A node is the states of the patterns that are open. Nothing, if it is too wide or has no path.
 */
export function* diagramOf(
  { variables, rules, totals }: Line,
  { columns, shares }: Entries,
): Work<Diagram | undefined> {
  const at = new Map(
    variables.map(
      (variable: IntVar): [IntVar, { columns: Entries['columns']; fresh: Reading[] }] => [
        variable,
        { columns: [], fresh: [] },
      ],
    ),
  );
  const enter = (pattern: Pattern, share?: [Share, Account]): unknown =>
    at.get(pattern.variables[0])?.fresh.push({ pattern, share, from: -1, slot: 0, isDue: false });
  for (const entry of columns) at.get(entry[0].variable)?.columns.push(entry);
  for (const rule of rules) enter(rule);
  for (const share of shares) enter(share[0].pattern, share);
  const effects: Effect[] = [];
  /** By position and node, pairs of an effect and a node of the next position. */
  const layers: number[][][] = [];
  let [open, states]: [Reading[], number[][]] = [[], [[]]];
  for (const [variable, { columns: own, fresh }] of at) {
    const readings = [...open, ...fresh];
    for (const reading of readings)
      reading.isDue = reading.pattern.variables[reading.slot] === variable;
    const counted = readings.filter(
      (each: Reading): boolean => each.share !== undefined && isOver(each),
    );
    if (counted.length > MAX_COUNTED || states.length > MAX_WIDTH) return undefined;
    const values = valuesOf(variable.domain);
    const [known, nodes, reached] = [
      new Map<number, number>(),
      new Map<number, number>(),
      [] as number[][],
    ];
    const effectOf = (place: number, truths: number): number => {
      const effect: Effect = {
        index: variable.index,
        value: values[place],
        cost: 0,
        totals: totals.map((): number => 0),
        links: [],
      };
      for (const [column, account] of own) book(effect, account, column.values[place]);
      for (const [i, { share }] of counted.entries())
        if (share && (truths >> i) & 1) book(effect, share[1], share[0].factor);
      return effects.push(effect) - 1;
    };
    const arcsOf = (state: readonly number[]): number[] => {
      const arcs: number[] = [];
      for (let place = 0; place < values.length; place++) {
        const next: number[] = [];
        const truths = advance(readings, state, place, next);
        if (truths < 0) continue;
        const [kind, key] = [truths * values.length + place, hashOf(next)];
        if (!known.has(kind)) known.set(kind, effectOf(place, truths));
        if (!nodes.has(key)) nodes.set(key, reached.push(next) - 1);
        arcs.push(known.get(kind) as number, nodes.get(key) as number);
      }
      return arcs;
    };
    layers.push(states.map(arcsOf));
    yield 1 + ((states.length * values.length * (8 + readings.length)) >> 4);
    [open, states] = [readings.filter((each: Reading): boolean => !isOver(each)), reached];
    for (const [from, reading] of open.entries())
      [reading.from, reading.slot] = [from, reading.slot + Number(reading.isDue)];
  }
  return yield* reduced(layers, effects);
}

function isOver({ pattern, slot, isDue }: Reading): boolean {
  return isDue && slot + 1 === pattern.variables.length;
}

function book(effect: Effect, { total, link }: Account, amount: number): void {
  if (total !== undefined) effect.totals[total] += amount;
  else if (link === undefined) effect.cost += amount;
  else if (amount !== 0) effect.links.push(link, amount);
}

/** Fills `next`. Returns a bit for each counted pattern that ends here and holds, or -1 if a rule fails. */
function advance(
  readings: readonly Reading[],
  state: readonly number[],
  place: number,
  next: number[],
): number {
  let [truths, bit] = [0, 1];
  for (let i = 0; i < readings.length; i++) {
    const reading = readings[i];
    let own = reading.from < 0 ? 0 : state[reading.from];
    if (own >= 0 && reading.isDue) own = reading.pattern.next(own, reading.slot, place);
    if (own === FAILS && reading.share === undefined) return -1;
    if (!isOver(reading)) next.push(own);
    else if (reading.share !== undefined)
      [truths, bit] = [own === HOLDS ? truths | bit : truths, bit << 1];
  }
  return truths;
}

/** Of 52 bits. Should two ever clash, the solver would refuse the solution. */
function hashOf(numbers: readonly number[]): number {
  let [high, low] = [1, 2];
  for (let i = 0; i < numbers.length; i++) {
    high = Math.imul(high ^ (high >>> 15) ^ numbers[i], 0x2c1b3c6d);
    low = Math.imul(low + (low >>> 13) + numbers[i], 0x297a2d39);
  }
  return (high >>> 12) * 2 ** 32 + (low >>> 0);
}

/** Without dead ends, and with one node for those that have the same future. */
function* reduced(
  layers: readonly number[][][],
  effects: readonly Effect[],
): Work<Diagram | undefined> {
  const [starts, targets, arcEffects]: number[][] = [[0, 0], [], []];
  let below: readonly number[] = [0];
  for (const layer of layers.toReversed()) {
    const nodes = new Map<number, number>();
    below = layer.map((arcs: readonly number[]): number => {
      const live: number[] = [];
      for (let i = 0; i < arcs.length; i += 2)
        if (below[arcs[i + 1]] >= 0) live.push(arcs[i], below[arcs[i + 1]]);
      const key = hashOf(live);
      if (live.length === 0 || nodes.has(key)) return nodes.get(key) ?? -1;
      for (let i = 0; i < live.length; i += 2)
        [arcEffects[targets.length], targets[targets.length]] = [live[i], live[i + 1]];
      return nodes.set(key, starts.push(targets.length) - 2).get(key) as number;
    });
    yield 2 * layer.length;
  }
  return below[0] < 0
    ? undefined
    : {
        starts: Int32Array.from(starts),
        targets: Int32Array.from(targets),
        arcEffects: Int32Array.from(arcEffects),
        effects,
      };
}
