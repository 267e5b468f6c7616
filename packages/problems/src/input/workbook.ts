/** One sheet of an Excel workbook, as text. */
import { Unzip, type UnzipFile, UnzipInflate } from 'fflate';
import readWorkbook, { type CellValue, type Row, type Sheet } from 'read-excel-file/universal';
import type { Account } from '../problem.js';
import { InputError } from './input-error.js';
import { sheetText } from './rows.js';
import { quote } from './text-reader.js';

export const MAX_UNPACKED_BYTES = 50_000_000;
/** Empty cells count too, since the reader fills them in. */
const MAX_CELLS = 5_000_000;
/** A piece of this size unpacks to at most a thousand times as much. */
const PIECE_BYTES = 16_384;
const DAY_MILLISECONDS = 86_400_000;
/** The day on which Excel's times of day lie. */
const EPOCH = Date.UTC(1899, 11, 30);

/** `wanted` is the name of a sheet, or its number from 1. By default it is the first that has cells. */
export async function workbookText(
  bytes: Uint8Array,
  wanted: string | undefined,
): Promise<Account & { readonly text: string }> {
  const sheets = await sheetsOf(bytes);
  const filled = sheets.filter(({ data }: Sheet): boolean => data.length > 0);
  const names = filled.map(({ sheet }: Sheet): string => quote(sheet)).join(', ');
  const isWanted = ({ sheet }: Sheet): boolean => sheet.toLowerCase() === wanted?.toLowerCase();
  const chosen =
    wanted === undefined ? filled.at(0) : (sheets.find(isWanted) ?? sheets[Number(wanted) - 1]);
  if (chosen === undefined)
    throw new InputError(
      wanted === undefined
        ? 'the workbook is empty'
        : `no sheet is named ${quote(wanted)}: there are ${names}`,
    );
  const isGuess = wanted === undefined && filled.length > 1;
  return {
    text: sheetText(chosen.data.map((row: Row): string[] => row.map(textOf))),
    notes: [`the sheet ${quote(chosen.sheet)} is read, with its rows as lines`],
    warnings: isGuess
      ? [`the first of the sheets ${names} is read: choose another with --sheet`]
      : [],
  };
}

async function sheetsOf(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    requireSmallWorkbook(bytes);
    return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the workbook is damaged: ${quote((error as Error).message)}`);
  }
}

/** Unpacks it piece by piece and keeps nothing, since the sizes that an archive states may be false. */
function requireSmallWorkbook(bytes: Uint8Array): void {
  let [size, cells, isWorkbook] = [0, 0, false];
  const archive = new Unzip((file: UnzipFile): void => {
    isWorkbook ||= file.name === 'xl/workbook.xml';
    const extent = new Extent();
    file.ondata = (error: Error | null, piece: Uint8Array, isLast: boolean): void => {
      if (error !== null) throw error;
      size += piece.length;
      extent.read(piece);
      if (isLast) cells += extent.cells;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    archive.push(bytes.subarray(start, start + PIECE_BYTES), start + PIECE_BYTES >= bytes.length);
    if (size > MAX_UNPACKED_BYTES)
      throw new InputError(
        `unpacked, the workbook is over the limit of ${MAX_UNPACKED_BYTES / 1e6} MB`,
      );
  }
  if (!isWorkbook)
    throw new InputError(
      'the file is a zip archive, and no Excel workbook: save the sheet as .xlsx or CSV, or unpack it',
    );
  if (cells > MAX_CELLS)
    throw new InputError(
      `the workbook is over the limit of ${MAX_CELLS} cells, with the empty ones between`,
    );
}

/** The rectangle that the references to cells in a part of a workbook span. */
class Extent {
  private rows: number = 0;
  private columns: number = 1;
  private tail: string = '';

  get cells(): number {
    return this.rows * this.columns;
  }

  read(piece: Uint8Array): void {
    const text = this.tail + new TextDecoder().decode(piece);
    for (const [, letters, row] of text.matchAll(/\sr\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
      const column = [...letters].reduce(
        (sum: number, letter: string): number => 26 * sum + parseInt(letter, 36) - 9,
        0,
      );
      this.rows = Math.max(this.rows, Number(row));
      this.columns = Math.max(this.columns, column);
    }
    this.tail = text.slice(-64);
  }
}

function textOf(cell: CellValue | null): string {
  if (!(cell instanceof Date)) return String(cell ?? '');
  const seconds = Math.round((cell.getTime() - EPOCH) / 1000);
  // A time, which may run past midnight. A later day is a date.
  if (!(seconds < (31 * DAY_MILLISECONDS) / 1000)) return cell.toJSON() ?? '';
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60];
  return parts.map((part: number): string => String(Math.floor(part)).padStart(2, '0')).join(':');
}
