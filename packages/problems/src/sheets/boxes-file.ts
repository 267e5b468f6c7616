/** A sheet of boxes, and the container that they are to go into. */
import { InputError } from '../input/input-error.js';
import { cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Cell, type Layout, type Sheet, readSheet, requireOneUnit } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { MAX_EXTENT } from '../packing/strip-file.js';
import type { Settings } from '../problem.js';
import { NAME_HEADINGS, namesOf } from './names.js';

type Key = 'name' | 'quantity' | 'width' | 'height' | 'depth' | 'length';

export const AXES = ['width', 'height', 'depth'] as const;
export const MAX_BOXES = 2000;
const MAX_DECIMALS = 6;

export const BOXES: Layout<Key> = {
  headings: {
    name: [...NAME_HEADINGS, 'item', 'box', 'part', 'product', 'sku', 'description'],
    quantity: ['quantity', 'qty', 'count', 'copies', 'pieces', 'pcs', 'amount'],
    width: ['width', 'w'],
    height: ['height', 'h'],
    depth: ['depth', 'd'],
    length: ['length', 'l'],
  },
  suffices: (has: (key: Key) => boolean): boolean =>
    [...AXES, 'length' as const].filter(has).length >= 2,
  needs: 'the columns width and height, and perhaps depth',
};

export interface Item {
  readonly name: string;
  /** In the order of `AXES`. */
  readonly sizes: readonly number[];
}

/** Its sizes are whole numbers: those of the file, times `scale`. */
export interface Cargo {
  readonly container: readonly number[];
  /** One for each box, so a row comes as often as its quantity says. */
  readonly items: readonly Item[];
  readonly scale: number;
  readonly warnings: readonly string[];
}

export function readCargo(text: string, settings: Settings): Cargo {
  const sheet = readSheet(text, BOXES);
  const container = readContainer(settings);
  const axes = sizeColumns(sheet, container.length);
  const { name, quantity } = sheet.columns;
  const notation = { decimal: settings.decimal, separator: sheet.separator };
  const values = readNumbers(quantity === undefined ? axes : [...axes, quantity], notation);

  let decimals = Math.max(...container.map(decimalsOf));
  for (const [axis, column] of axes.entries()) {
    for (const [row, size] of values[axis].entries()) {
      if (size <= 0 || size > MAX_EXTENT) {
        throw cellError(column[row], `must be above 0 and at most ${MAX_EXTENT}`);
      }
      decimals = Math.max(decimals, decimalsOf(size));
      if (decimals > MAX_DECIMALS)
        throw cellError(column[row], `has over ${MAX_DECIMALS} decimals`);
    }
  }
  const scale = 10 ** decimals;
  const scaled = (size: number): number => Math.round(size * scale);
  if (scaled(Math.max(...container)) > MAX_EXTENT) {
    throw new InputError(
      `with ${decimals} decimals, a side of --container is at most ${MAX_EXTENT / scale}`,
    );
  }

  const items: Item[] = [];
  for (const [row, label] of namesOf(name, axes[0].length).entries()) {
    const count = quantity === undefined ? 1 : values[axes.length][row];
    if (quantity !== undefined && (count < 0 || !Number.isInteger(count))) {
      throw cellError(quantity[row], 'must be a whole number, 0 or more');
    }
    if (items.length + count > MAX_BOXES) {
      throw new InputError(`the limit is ${MAX_BOXES} boxes`, axes[0][row].line);
    }
    const sizes = axes.map((_: unknown, axis: number): number => scaled(values[axis][row]));
    items.push(...new Array<Item>(count).fill({ name: label, sizes }));
  }
  return { container: container.map(scaled), items, scale, warnings: sheet.warnings };
}

function readContainer({ container, decimal }: Settings): number[] {
  if (container === undefined) {
    throw new InputError('boxes need a container: give --container WxH or WxHxD, as in 120x80');
  }
  const sizes = container.split(/[x×]/i).map((side: string): number => {
    const isUnclear = decimal !== 'comma' && /^[1-9]\d{0,2},\d{3}$/.test(side.trim());
    return isUnclear ? NaN : Number(side.replace(',', '.'));
  });
  const isSize = (size: number): boolean => size > 0 && decimalsOf(size) <= MAX_DECIMALS;
  if ([2, 3].includes(sizes.length) && sizes.every(isSize)) return sizes;
  throw new InputError(
    `--container must be two or three positive sizes, as in 120x80 or 2.4x2.6x12, but is ${quote(container)}`,
  );
}

/** A column `length` stands for the side that has no column of its own. */
function sizeColumns({ columns, headerLine }: Sheet<Key>, dimensions: number): (readonly Cell[])[] {
  const given = [...AXES, 'length' as const].filter((key: Key): boolean => key in columns);
  const axes = AXES.slice(0, dimensions).map(
    (axis: Key): readonly Cell[] | undefined => columns[axis] ?? columns.length,
  );
  if (given.length !== dimensions || new Set(axes).add(undefined).size <= dimensions) {
    const wanted = AXES.slice(0, dimensions).join(', ');
    throw new InputError(
      `the sheet has ${given.join(', ')}, but --container has ${wanted}`,
      headerLine,
    );
  }
  requireOneUnit(axes as Cell[][], headerLine);
  return axes as Cell[][];
}

/** Spreadsheets leave noise in the last digits of what they compute, as in 0.30000000000000004. */
function decimalsOf(size: number): number {
  const [digits, exponent] = Number(size.toPrecision(14)).toExponential().split('e');
  return Math.max(0, digits.replace('.', '').length - 1 - Number(exponent));
}
