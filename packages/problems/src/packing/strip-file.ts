/** Strip packing files: the number of items, the strip's width, then `id width height` a line, or `width height`. */
import { TextReader, quote } from '../input/text-reader.js';

/** Keeps every coordinate, and twice any of them, within the range of a variable. */
export const MAX_EXTENT = 1_000_000_000;
const MAX_ITEMS = 10_000;

export interface Rectangle {
  readonly width: number;
  readonly height: number;
}

export interface StripItem extends Rectangle {
  readonly id: string;
}

export interface Strip {
  readonly width: number;
  readonly items: readonly StripItem[];
}

/** An item with its lower left corner. */
export interface Placement extends StripItem {
  readonly x: number;
  readonly y: number;
}

export function looksLikeStrip(text: string): boolean {
  const reader = new TextReader(text);
  return [/^\d+$/, /^\d+$/, /^(\S+\s+)?\d+\s+\d+$/].every(
    (shape: RegExp): boolean => !reader.atEnd && shape.test(reader.restOfLine('a line')),
  );
}

export function readStrip(text: string): Strip {
  const reader = new TextReader(text);
  const endLine = (after: string): void => {
    if (!reader.atEndOfLine) throw reader.error(`expected the end of the line after ${after}`);
  };

  const first = reader.integer('the number of items', 0, MAX_EXTENT);
  const lengths = lengthsOf(text);
  const hasIds = lengths[2] !== 2;
  // Files without ids often have the width first, which shows in the number of their lines.
  const isWidthFirst = !hasIds && first > 0 && first !== lengths.length - 2;
  if (!isWidthFirst) reader.toInteger(String(first), 'the number of items', 0, MAX_ITEMS);
  endLine('the number of items');
  const second = isWidthFirst
    ? reader.integer('the number of items', 0, MAX_ITEMS)
    : reader.integer('the width of the strip', 1, MAX_EXTENT);
  endLine('the width of the strip');
  const [count, stripWidth] = isWidthFirst ? [second, first] : [first, second];

  const items = new Map<string, StripItem>();
  let totalHeight = 0;
  while (items.size < count) {
    const next = `item ${items.size + 1} of ${count}`;
    const id = hasIds ? reader.word(next) : String(items.size + 1);
    const name = `item ${quote(id)}`;
    if (items.has(id)) throw reader.error(`${name} is listed twice`);
    const width = reader[hasIds ? 'integerOnLine' : 'integer'](
      `the width of ${name}`,
      1,
      MAX_EXTENT,
    );
    const height = reader.integerOnLine(`the height of ${name}`, 1, MAX_EXTENT);
    endLine(`the height of ${name}`);
    if ((totalHeight += height) > MAX_EXTENT) {
      throw reader.error(`the heights add up to more than ${MAX_EXTENT}`);
    }
    items.set(id, { id, width, height });
  }
  reader.expectEnd();
  return { width: stripWidth, items: [...items.values()] };
}

/** The number of words on each line, as far as there may be lines. */
function lengthsOf(text: string): number[] {
  const reader = new TextReader(text);
  const lengths: number[] = [];
  while (!reader.atEnd && lengths.length <= MAX_ITEMS + 2)
    lengths.push(reader.restOfLine('a line').split(/\s+/).length);
  return lengths;
}
