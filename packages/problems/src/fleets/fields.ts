/** The numbers that routing files have in common. */
import type { TextReader } from '../input/text-reader.js';

export type Window = readonly [open: number, close: number];

/** What fits a variable even in thousandths. */
const MAX_AMOUNT = 2e9;

/** A number that is not negative, on the line of what was read last. */
export function readAmount(reader: TextReader, what: string): number {
  if (reader.atEndOfLine) throw reader.error(`expected ${what}, but the line ends`);
  return requireAmount(reader, reader.number(what), what);
}

export function toAmount(reader: TextReader, text: string, what: string): number {
  return requireAmount(reader, /^[\d.e+]+$/i.test(text) ? Number(text) : NaN, what);
}

function requireAmount(reader: TextReader, amount: number, what: string): number {
  if (amount >= 0 && amount <= MAX_AMOUNT) return amount;
  throw reader.error(`${what} must be a number from 0 to ${MAX_AMOUNT}`);
}

export function readWindow(reader: TextReader, owner: string): Window {
  const open = readAmount(reader, `the opening time of ${owner}`);
  const close = readAmount(reader, `the closing time of ${owner}`);
  if (open <= close) return [open, close];
  throw reader.error(`the window of ${owner} closes at ${close}, before it opens at ${open}`);
}

/** Numbers of a file as whole multiples of a power of ten. */
export class Digits {
  readonly decimals: number;
  readonly scale: number;

  constructor(decimals: number) {
    this.decimals = decimals;
    this.scale = 10 ** decimals;
  }

  /** The fewest decimals, up to `most`, with which the numbers are whole. */
  static of(numbers: readonly number[], most: number): Digits {
    let decimals = 0;
    const isWhole = (each: number): boolean => Number(each.toFixed(decimals)) === each;
    while (decimals < most && !numbers.every(isWhole)) decimals++;
    return new Digits(decimals);
  }

  /** Where rounding is needed, these keep a plan within the file's limits. */
  readonly up = (value: number): number => Math.ceil(this.scaled(value)) + 0;
  readonly down = (value: number): number => Math.floor(this.scaled(value));
  readonly inUnits = (whole: number): number => Number(`${whole}e${-this.decimals}`);

  /** A window too narrow to hold a whole number gets the next one. */
  window([open, close]: Window): Window {
    return [this.up(open), Math.max(this.up(open), this.down(close))];
  }

  private scaled(value: number): number {
    return Number((value * this.scale).toPrecision(15));
  }
}
