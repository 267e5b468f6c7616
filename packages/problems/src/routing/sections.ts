/** The data sections of a TSPLIB file. Nodes count from 1 in the file, and from 0 in the results. */
import { MAX_VALUE } from '@tutti-cp/all';
import type { TextReader } from '../input/text-reader.js';
import { type Window, readAmount, readWindow } from '../fleets/fields.js';
import type { Point } from '../maps/metrics.js';

/** Whether a layout lists the entry at `position` of its `line`, which is a row or a column. */
type Layout = (line: number, position: number) => boolean;

const after: Layout = (line: number, position: number): boolean => position > line;
const before: Layout = (line: number, position: number): boolean => position < line;
const from: Layout = (line: number, position: number): boolean => position >= line;
const upTo: Layout = (line: number, position: number): boolean => position <= line;

/** A triangle is of a symmetric matrix, so its columns are the rows of the other triangle. */
export const LAYOUTS: ReadonlyMap<string, Layout> = new Map([
  ['FULL_MATRIX', (): boolean => true],
  ['UPPER_ROW', after],
  ['LOWER_COL', after],
  ['LOWER_ROW', before],
  ['UPPER_COL', before],
  ['UPPER_DIAG_ROW', from],
  ['LOWER_DIAG_COL', from],
  ['LOWER_DIAG_ROW', upTo],
  ['UPPER_DIAG_COL', upTo],
]);

/** The diagonal means nothing, and is taken as 0. */
export function readMatrix(reader: TextReader, size: number, lists: Layout): number[][] {
  const matrix = Array.from({ length: size }, (): number[] => new Array<number>(size).fill(0));
  for (let line = 0; line < size; line++) {
    for (let position = 0; position < size; position++) {
      if (!lists(line, position)) continue;
      if (line === position) {
        reader.number('a distance');
        continue;
      }
      matrix[line][position] = reader.integer('a distance', -MAX_VALUE, MAX_VALUE);
      if (!lists(position, line)) matrix[position][line] = matrix[line][position];
    }
  }
  return matrix;
}

/** Reads a line for each node, in any order. */
function readByNode<Item>(reader: TextReader, size: number, read: (node: number) => Item): Item[] {
  const items = new Array<Item>(size);
  for (let count = 0; count < size; count++) {
    const node = reader.integer(`a node number (${count} of ${size} were read)`, 1, size);
    if (items[node - 1] !== undefined) throw reader.error(`node ${node} is listed twice`);
    items[node - 1] = read(node);
    if (!reader.atEndOfLine) throw reader.error(`there is too much on the line of node ${node}`);
  }
  return items;
}

function readCoordinate(reader: TextReader): number {
  if (reader.atEndOfLine) throw reader.error('a node needs two coordinates on its line');
  return reader.number('a coordinate');
}

export function readPoints(reader: TextReader, size: number): Point[] {
  return readByNode(reader, size, (): Point => ({
    x: readCoordinate(reader),
    y: readCoordinate(reader),
  }));
}

export function readAmounts(reader: TextReader, size: number, what: string): number[] {
  return readByNode(reader, size, (): number => reader.integerOnLine(what, 0, MAX_VALUE));
}

export function readWindows(reader: TextReader, size: number): Window[] {
  return readByNode(reader, size, (node: number): Window => readWindow(reader, `node ${node}`));
}

export function readServices(reader: TextReader, size: number): number[] {
  return readByNode(reader, size, (node: number): number =>
    readAmount(reader, `the service time of node ${node}`),
  );
}

/** VRPLIB may leave out the -1 at the end. */
export function readDepots(reader: TextReader, size: number): number[] {
  const depots = new Set([reader.integer('the depot', 1, size) - 1]);
  while (/^\d/.test(reader.peekWord() ?? '')) depots.add(reader.integer('a depot', 1, size) - 1);
  if (!/^[a-z]/i.test(reader.peekWord() ?? '')) reader.integer('-1 after the depots', -1, -1);
  return [...depots];
}

/** The depot of each vehicle. */
export function readHomes(reader: TextReader, vehicles: number, size: number): number[] {
  return readByNode(reader, vehicles, (): number => reader.integerOnLine('a depot', 1, size) - 1);
}

export function readFixedEdges(reader: TextReader, size: number): [number, number][] {
  const edges: [number, number][] = [];
  while (reader.peekWord() !== '-1') {
    const first = reader.integer('a node of a fixed edge, or -1', 1, size);
    edges.push([first - 1, reader.integer('the other node of the edge', 1, size) - 1]);
  }
  reader.word('-1');
  return edges;
}
