/** The rows of the kinds that count values, and of those that list or order tuples. */
import type { ArgsOf, kinds } from '@tutti-cp/concert';
import { type Graph, atMost, difference, equalsZero } from '../network/graph.js';
import { Linear, type Memory, type Node, Row, linearOf } from '../network/node.js';
import type { Translator } from './translator.js';

/** Values get a row each if there are at most this many, or this many for each term. */
const MAX_VALUES = 1000;
const VALUES_PER_TERM = 20;
/** The most entries of a table that has one for every combination of values. */
const MAX_ENTRIES = 2 ** 18;

function hull(terms: readonly Node[]): [min: number, max: number] {
  let [min, max] = [Infinity, -Infinity];
  for (const term of terms) [min, max] = [Math.min(min, term.min), Math.max(max, term.max)];
  return [min, max];
}

function within(term: Node, count: number): Row {
  return new Row(linearOf(term), 0, count - 1);
}

function distinctRows(terms: readonly Node[], graph: Graph): Row[] {
  const [min, max] = hull(terms);
  if (max - min < MAX_VALUES + VALUES_PER_TERM * terms.length) {
    const histogram = graph.histogram(terms);
    return Array.from({ length: max - min + 1 }, (_: unknown, i: number): Row =>
      atMost(linearOf(graph.bin(histogram, min + i)), 1),
    );
  }
  const repeats = (memory: Memory): number =>
    terms.length - new Set(terms.map((term: Node): number => memory.valueOf(term))).size;
  return terms.length < 2 ? [] : [atMost(linearOf(graph.custom(terms, 0, terms.length, repeats)))];
}

export function allDifferentRows(
  { terms }: ArgsOf<typeof kinds.allDifferent>,
  { graph, node }: Translator,
): Row[] {
  return distinctRows(terms.map(node), graph);
}

export function cardinalityRows(
  { terms, values, counts, closed }: ArgsOf<typeof kinds.cardinality>,
  { graph, node }: Translator,
): Row[] | undefined {
  const [min, max] = hull(values.map(node));
  if (max - min > MAX_ENTRIES) return undefined;
  const histogram = graph.histogram(terms.map(node));
  const rows = values.map((value: number, i: number): Row =>
    equalsZero(difference(graph.bin(histogram, value), node(counts[i]))),
  );
  const unlisted = new Linear(terms.length);
  for (const value of new Set(values)) unlisted.add(-1, graph.bin(histogram, value));
  return closed ? [...rows, atMost(unlisted)] : rows;
}

export function binPackingRows(
  { bins, sizes, loads }: ArgsOf<typeof kinds.binPacking>,
  { graph, node }: Translator,
): Row[] {
  const histogram = graph.histogram(bins.map(node), sizes);
  return [
    ...bins.map(node).map((bin: Node): Row => within(bin, loads.length)),
    ...loads
      .map(node)
      .map((load: Node, bin: number): Row =>
        equalsZero(difference(graph.bin(histogram, bin), load)),
      ),
  ];
}

/** Between two permutations, one side tells where each value is in the other. */
export function inverseRows(
  args: ArgsOf<typeof kinds.inverse>,
  { graph, node }: Translator,
): Row[] | undefined {
  const sides = [args.f.map(node), args.invf.map(node)];
  const count = args.f.length;
  const [min, max] = hull(sides.flat());
  if (args.invf.length !== count || min < 0 || max >= count) return undefined;
  const isOpen = (side: Node[]): boolean => side.some(({ isFree }: Node): boolean => isFree);
  const [values, places] = isOpen(sides[0]) && !isOpen(sides[1]) ? sides.reverse() : sides;
  const histogram = graph.histogram(values, [...values.keys()]);
  const placeRow = (place: Node, value: number): Row =>
    equalsZero(difference(graph.bin(histogram, value), place));
  return [...distinctRows(values, graph), ...places.map(placeRow)];
}

export function lexicographicRows(
  { left, right, strict }: ArgsOf<typeof kinds.lexicographic>,
  { graph, node }: Translator,
): Row[] {
  let restHolds = graph.constant(Number(left.length < right.length + (strict ? 0 : 1)));
  for (let i = Math.min(left.length, right.length) - 1; i >= 0; i--)
    restHolds = graph.atMostZero(
      difference(node(left[i]), node(right[i])).add(-1, restHolds).plus(1),
    );
  return [new Row(linearOf(restHolds), 1, Infinity)];
}

/** A missing transition counts once, and the word is read on as if it started there. */
export function regularRows(
  { terms, automaton }: ArgsOf<typeof kinds.regular>,
  { graph, node }: Translator,
): Row[] | undefined {
  const symbols = terms.map(node);
  const [min, max] = hull(symbols);
  const width = Math.max(1, max - min + 1);
  const ids = new Map<number, number>([[automaton.start, 0]]);
  const idOf = (state: number): number => ids.get(state) ?? ids.set(state, ids.size).size - 1;
  const moves = automaton.transitions
    .filter(([, symbol]: readonly number[]): boolean => symbol >= min && symbol <= max)
    .map(([from, symbol, to]: readonly number[]): number[] => [idOf(from), symbol - min, idOf(to)]);
  if (ids.size * width > MAX_ENTRIES) return undefined;
  const targets = new Int32Array(ids.size * width);
  const isMissing = new Uint8Array(targets.length).fill(1);
  for (const [from, symbol, to] of moves) {
    targets[from * width + symbol] = to;
    isMissing[from * width + symbol] = 0;
  }
  for (let at = width; at < targets.length; at++)
    if (isMissing[at] === 1) targets[at] = targets[at % width];
  const rows: Row[] = [];
  let state = graph.constant(0);
  for (const symbol of symbols) {
    const index = linearOf(state, width).add(1, symbol).plus(-min);
    rows.push(atMost(linearOf(graph.lookup(isMissing, index))));
    state = graph.lookup(targets, index);
  }
  const accepting = new Set(automaton.accepting);
  const rejects = [...ids.keys()].map((each: number): number => Number(!accepting.has(each)));
  return [...rows, atMost(linearOf(graph.lookup(rejects, linearOf(state))))];
}

/** A last column that the others determine gets an equation, so that it may be computed. */
export function tableRows(
  { terms, rows, allowed }: ArgsOf<typeof kinds.table>,
  { graph, node }: Translator,
): Row[] | undefined {
  const columns = terms.map(node);
  const fits = (row: readonly number[]): boolean =>
    columns.every((column: Node, i: number): boolean => column.has(row[i]));
  const possible = rows.filter(fits);
  for (const keyCount of allowed && columns.length > 1
    ? [columns.length - 1, columns.length]
    : [columns.length]) {
    const index = new Linear();
    const places = possible.map((): number => 0);
    let size = 1;
    for (const [i, column] of columns.slice(0, keyCount).entries()) {
      index.add(size, column).plus(-size * column.min);
      for (const [r, row] of possible.entries()) places[r] += size * (row[i] - column.min);
      size *= column.max - column.min + 1;
    }
    if (size > Math.min(MAX_ENTRIES, MAX_VALUES + 4 * VALUES_PER_TERM * rows.length)) break;
    const isFunction = keyCount < columns.length;
    if (isFunction && new Set(places).size < places.length) continue;
    const breaks = new Uint8Array(size).fill(Number(allowed));
    for (const place of places) breaks[place] = Number(!allowed);
    const listed = atMost(linearOf(graph.lookup(breaks, index)));
    if (!isFunction) return [listed];
    const results = new Float64Array(size).fill(columns[keyCount].min);
    for (const [r, place] of places.entries()) results[place] = possible[r][keyCount];
    return [listed, equalsZero(difference(graph.lookup(results, index), columns[keyCount]))];
  }
  return allowed ? [atMost(linearOf(distanceTo(possible, columns, graph)))] : undefined;
}

/** The fewest columns in which a row differs. */
function distanceTo(
  rows: readonly (readonly number[])[],
  columns: readonly Node[],
  graph: Graph,
): Node {
  const values = new Float64Array(columns.length);
  const node = graph.custom(columns, 0, columns.length + 1, (memory: Memory): number => {
    for (let i = 0; i < values.length; i++) values[i] = memory.valueOf(columns[i]);
    let least = values.length + 1;
    for (const row of rows) {
      let distance = 0;
      for (let i = 0; i < values.length && distance < least; i++)
        if (row[i] !== values[i]) distance++;
      if (distance < least) least = distance;
    }
    return least;
  });
  node.effort += rows.length >> 1;
  return node;
}
