/** Numbers as spreadsheets write them: `1,234.5` in some countries and `1.234,5` in others. */
import { InputError } from './input-error.js';
import type { Cell } from './sheet.js';
import { quote } from './text-reader.js';

export type DecimalMark = 'point' | 'comma';

export interface Notation {
  /** The mark, if the user has stated it. */
  readonly decimal?: DecimalMark;
  /** What separates the cells. */
  readonly separator: string;
  /** Whether the numbers are known to be below 1000, as degrees are. */
  readonly areSmall?: boolean;
}

const MARKS: readonly DecimalMark[] = ['point', 'comma'];
/** East Asian keyboards type these for the signs and digits of ASCII. */
const FULL_WIDTH = /[\uFF0B-\uFF19]/g;
const PATTERNS = { point: pattern('\\.', ','), comma: pattern(',', '.') };

function pattern(mark: string, grouping: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:[${grouping}'’\\s]\\d{3})+`;
  return new RegExp(`^([-+−]?)(?:(\\d*)|(${grouped}))(?:${mark}(\\d*))?(e[-+]?\\d+)?$`, 'i');
}

function valueOf(text: string, mark: DecimalMark, areSmall: boolean = false): number | undefined {
  const ascii = text.replace(FULL_WIDTH, (wide: string): string => wide.normalize('NFKC'));
  const [, sign, plain, grouped, fraction = '', exponent = ''] = PATTERNS[mark].exec(ascii) ?? [];
  if (sign === undefined || (areSmall && grouped !== undefined)) return undefined;
  const value = Number(`${plain ?? grouped.replace(/\D/g, '')}.${fraction}${exponent}`);
  if (!Number.isFinite(value)) return undefined;
  return sign === '' || sign === '+' ? value : 0 - value;
}

/** With whichever decimal mark fits. */
export function anyNumberIn(text: string): number | undefined {
  return valueOf(text, 'point') ?? valueOf(text, 'comma');
}

export function cellError({ heading, text, line }: Cell, fault: string): InputError {
  return new InputError(`${quote(text)} under ${quote(heading)} ${fault}`, line);
}

/** The values of columns of one length. All must use one decimal mark, and show which it is. */
export function readNumbers(columns: readonly (readonly Cell[])[], notation: Notation): number[][] {
  const cells = columns.flat().sort((a: Cell, b: Cell): number => a.line - b.line);
  const mark = decimalMark(cells, notation);
  return columns.map((column: readonly Cell[]): number[] =>
    column.map(({ text }: Cell): number => valueOf(text, mark) as number),
  );
}

function decimalMark(cells: readonly Cell[], notation: Notation): DecimalMark {
  const { decimal, separator, areSmall } = notation;
  let mark = decimal;
  let evidence = '--decimal asks for';
  for (const cell of cells) {
    const fitting = MARKS.filter(
      (each: DecimalMark): boolean => valueOf(cell.text, each, areSmall) !== undefined,
    );
    if (cell.text === '') throw new InputError(`${quote(cell.heading)} is empty`, cell.line);
    if (fitting.length === 0) throw cellError(cell, 'is not a number');
    if (fitting.length > 1 || fitting[0] === mark) continue;
    if (mark !== undefined)
      throw cellError(cell, `does not fit the decimal ${mark} that ${evidence}`);
    [mark, evidence] = [fitting[0], `line ${cell.line} has`];
  }
  if (mark !== undefined) return mark;

  // Where commas part the cells, a point is a decimal point.
  const doubt = separator === ',' ? /,/ : /[.,]/;
  const unclear = cells.find(({ text }: Cell): boolean => doubt.test(text.normalize('NFKC')));
  if (unclear === undefined) return 'point';
  const readings = MARKS.map(
    (each: DecimalMark): string => `--decimal ${each} for ${valueOf(unclear.text, each)}`,
  );
  throw cellError(unclear, `is ambiguous: give ${readings.join(', or ')}`);
}
