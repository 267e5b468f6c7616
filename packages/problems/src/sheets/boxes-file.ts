/** A sheet of boxes, and the rules by which they are to be packed. */
import { type Layout, wordsOf } from '../input/headings.js';
import { InputError } from '../input/input-error.js';
import { cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Cell, type Sheet, readSheet, requireOneUnit } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { means } from '../input/translations.js';
import { MAX_EXTENT } from '../packing/strip-file.js';
import type { Account, Settings } from '../problem.js';
import { MAX_DECIMALS, type Sides, decimalsOf, readContainer } from './container.js';
import { NAME_HEADINGS, namesOf } from './names.js';

type Side = 'width' | 'height' | 'depth' | 'length';
type Key = 'name' | 'quantity' | 'rotate' | 'grain' | Side;

export const AXES = ['width', 'height', 'depth'] as const;
export const MAX_BOXES = 2000;
/** Support is stated for each pair of boxes. */
const MAX_SUPPORTED = 150;

export const BOXES: Layout<Key> = {
  headings: {
    name: [...NAME_HEADINGS, 'item', 'box', 'part', 'product', 'sku', 'description'],
    quantity: ['quantity', 'qty', 'count', 'copies', 'pieces', 'pcs', 'amount'],
    width: ['width', 'w'],
    height: ['height', 'h'],
    depth: ['depth', 'd'],
    length: ['length', 'l'],
    rotate: ['rotate', 'turn', 'can rotate', 'may rotate', 'rotatable', 'allow rotation'],
    grain: ['grain', 'no rotation', 'do not rotate', 'keep orientation'],
  },
  suffices: (has: (key: Key) => boolean): boolean =>
    [...AXES, 'length' as const].filter(has).length >= 2,
  needs: 'the columns width and height, and perhaps depth',
  extras: ['name', 'quantity', 'grain'],
};

export interface Item {
  readonly name: string;
  /** In the order of `AXES`. */
  readonly sizes: readonly number[];
  readonly mayTurn: boolean;
}

/** Its sizes are whole numbers: those of the file, times `scale`. */
export interface Cargo extends Account {
  readonly container: readonly number[];
  /** What the sheet calls each axis. */
  readonly sides: readonly Side[];
  /** One for each box, so a row comes as often as its quantity says. */
  readonly items: readonly Item[];
  /** The least distance between two boxes. */
  readonly kerf: number;
  readonly isSupported: boolean;
  readonly isFewest: boolean;
  readonly scale: number;
}

export function readCargo(text: string, settings: Settings): Cargo {
  const sheet = readSheet(text, BOXES, settings);
  const given = readContainer(settings);
  const sides = sidesOf(sheet, given);
  const container = sides.map(
    (side: Side, axis: number): number => given.sizes[given.names?.indexOf(side) ?? axis],
  );
  const axes = sides.map((side: Side): readonly Cell[] => sheet.columns[side] as Cell[]);
  const unit = requireOneUnit(axes, sheet.headerLine);
  const { name, quantity } = sheet.columns;
  const notation = { decimal: settings.decimal, separator: sheet.separator };
  const values = readNumbers(quantity === undefined ? axes : [...axes, quantity], notation);
  const { kerf = 0, supported: isSupported = false, fewest: isFewest = false } = settings;
  if (!(kerf >= 0 && kerf < Math.min(...container) && decimalsOf(kerf) <= MAX_DECIMALS))
    throw new InputError('--kerf must be 0 or more, and less than each side of the container');
  if (isSupported && (kerf > 0 || sides.length < 3))
    throw new InputError('--supported needs a container with three sides, and no --kerf');

  const scale = scaleOf(axes, values, container, kerf);
  const scaled = (size: number): number => Math.round(size * scale);
  const most = isSupported ? MAX_SUPPORTED : MAX_BOXES;
  const items: Item[] = [];
  for (const [row, label] of namesOf(name, axes[0].length).entries()) {
    const count = quantity === undefined ? 1 : values[axes.length][row];
    if (quantity !== undefined && (count < 0 || !Number.isInteger(count))) {
      throw cellError(quantity[row], 'must be a whole number, 0 or more');
    }
    if (items.length + count > most)
      throw new InputError(`the limit is ${most} boxes`, axes[0][row].line);
    const sizes = axes.map((_: unknown, axis: number): number => scaled(values[axis][row]));
    const mayTurn = settings.rotate === true && !isHeld(sheet, row);
    items.push(...new Array<Item>(count).fill({ name: label, sizes, mayTurn }));
  }
  const room = sides
    .map((side: Side, axis: number): string => `${side}=${container[axis]}`)
    .join(',');
  const turning = items.filter(({ mayTurn }: Item): boolean => mayTurn).length;
  return {
    ...{
      container: container.map(scaled),
      sides,
      items,
      kerf: scaled(kerf),
      isSupported,
      isFewest,
      scale,
    },
    notes: [
      ...sheet.notes,
      `${items.length} boxes, of which ${turning} may be turned`,
      `the container has ${room}, in ${unit === undefined ? "the sheet's unit" : quote(unit)}; sizes are not rounded`,
    ],
    warnings: [...sheet.warnings, ...quantityDoubts(sheet, settings)],
  };
}

/** The power of ten that makes all sizes whole. */
function scaleOf(
  axes: readonly (readonly Cell[])[],
  values: readonly number[][],
  container: readonly number[],
  kerf: number,
): number {
  let decimals = Math.max(...[...container, kerf].map(decimalsOf));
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
  if (Math.round(scale * (Math.max(...container) + kerf)) <= MAX_EXTENT) return scale;
  throw new InputError(
    `with ${decimals} decimals, a side of --container is at most ${MAX_EXTENT / scale}`,
  );
}

/** A column `length` stands for the side that has no column of its own. */
function sidesOf({ columns, headerLine }: Sheet<Key>, { sizes, names }: Sides): Side[] {
  const given = [...AXES, 'length' as const].filter((key: Key): boolean => key in columns);
  const axes = AXES.slice(0, sizes.length);
  const sides = axes.map((axis: Side): Side => (axis in columns ? axis : 'length'));
  const agrees = (side: Side): boolean => sides.includes(side) && (names?.includes(side) ?? true);
  if (given.length === sizes.length && given.every(agrees)) return sides;
  const wanted = names?.map(quote) ?? axes;
  throw new InputError(
    `the sheet has ${given.join(', ')}, but --container has ${wanted.join(', ')}`,
    headerLine,
  );
}

/** Whether a column forbids turning the boxes of the row. Any direction of grain does. */
function isHeld({ columns: { rotate, grain } }: Sheet<Key>, row: number): boolean {
  const [turn, direction] = [rotate, grain].map((column?: readonly Cell[]): string =>
    wordsOf(column?.[row].text ?? ''),
  );
  if (rotate && turn !== '' && !means(turn, 'yes') && !means(turn, 'no'))
    throw cellError(rotate[row], 'must be yes or no');
  return means(turn, 'no') || (direction !== '' && !means(direction, 'no'));
}

function quantityDoubts({ columns, others }: Sheet<Key>, { column = [] }: Settings): string[] {
  const isCount = ({ text }: Cell): boolean => /^\d+$/.test(text);
  const heading = others.find((cells: readonly Cell[]): boolean => cells.every(isCount))?.[0]
    .heading;
  if (columns.quantity !== undefined || heading === undefined || column.includes('quantity='))
    return [];
  return [
    `each row is taken for one box: if ${quote(heading)} says how many, give --column ${quote(`quantity=${heading}`)}`,
  ];
}
