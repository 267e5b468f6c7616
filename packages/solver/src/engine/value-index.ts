import type { Domain } from '@tutti-cp/concert';
import { placeOf } from '@tutti-cp/concert/structure';
import { grown } from './growth.js';
import { Constant } from './literal.js';

export const enum Entry {
  /** The value has no literal yet. */
  None = -1,
}

/** The layout of a variable's row in the directory. */
export const enum Row {
  /** The number of cells in its table; 0 if it has no index, and `Sparse` for a sparse one. */
  Size = 0,
  Min = 1,
  Start = 2,
  Shift = 2,
  Sparse = -1,
}

/** The literals of a variable that is too wide for a table, by ascending value. */
export class SparseValues {
  readonly values: number[] = [];
  readonly literals: number[] = [];
  /** The declared domain, if it has gaps. Clauses keep the bounds out of them. */
  domain: Domain | undefined = undefined;

  /** The position of the first value that is not below `value`. */
  position(value: number): number {
    return placeOf(this.values, value);
  }
}

/** Finds the literal of `variable = value`: in a table if the domain is narrow, else by search. */
export class ValueIndex {
  directory: Int32Array = new Int32Array(256);
  table: Int32Array = new Int32Array(256);
  private tableSize: number = 0;
  private readonly sparse: Map<number, SparseValues> = new Map();

  /** The row of the pair that `variable` belongs to. */
  static rowOf(variable: number): number {
    return (variable >> 1) << Row.Shift;
  }

  addTable(variable: number, min: number, max: number): void {
    const size = max - min + 1;
    const row = this.addRow(variable, size);
    this.directory[row + Row.Min] = min;
    this.directory[row + Row.Start] = this.tableSize;
    this.table = grown(this.table, this.tableSize + size);
    this.table.fill(Entry.None, this.tableSize, (this.tableSize += size));
  }

  addSparse(variable: number): SparseValues {
    const values = new SparseValues();
    this.addRow(variable, Row.Sparse);
    this.sparse.set(variable >> 1, values);
    return values;
  }

  /** The index of a variable that has one, if it is of the sparse kind. */
  sparseOf(variable: number): SparseValues | undefined {
    const isSparse = this.directory[ValueIndex.rowOf(variable) + Row.Size] === Row.Sparse;
    return isSparse ? this.sparse.get(variable >> 1) : undefined;
  }

  /** The entry for a value of a variable that has an index. */
  get(variable: number, signedValue: number): number {
    const directory = this.directory;
    const row = (variable >> 1) << Row.Shift;
    const size = directory[row + Row.Size];
    const value = (variable & 1) === 0 ? signedValue : 0 - signedValue;
    if (size === Row.Sparse) return this.search(variable, value);
    const offset = value - directory[row + Row.Min];
    if (offset < 0 || offset >= size) return Constant.False;
    return this.table[directory[row + Row.Start] + offset];
  }

  /** Fills an entry that is `None`. */
  set(variable: number, signedValue: number, literal: number): void {
    const value = (variable & 1) === 0 ? signedValue : 0 - signedValue;
    const sparse = this.sparseOf(variable);
    if (sparse === undefined) {
      const row = ValueIndex.rowOf(variable);
      this.table[this.directory[row + Row.Start] + value - this.directory[row + Row.Min]] = literal;
    } else {
      const position = sparse.position(value);
      sparse.values.splice(position, 0, value);
      sparse.literals.splice(position, 0, literal);
    }
  }

  /** Drops the index of a variable, and returns the entries that it had. */
  remove(variable: number): number[] {
    const sparse = this.sparseOf(variable);
    this.sparse.delete(variable >> 1);
    if (sparse !== undefined) return sparse.literals;
    const row = ValueIndex.rowOf(variable);
    const start = this.directory[row + Row.Start];
    const end = start + this.directory[row + Row.Size];
    if (end === this.tableSize) this.tableSize = start;
    return Array.from(this.table.subarray(start, end));
  }

  private addRow(variable: number, size: number): number {
    const row = ValueIndex.rowOf(variable);
    this.directory = grown(this.directory, row + (1 << Row.Shift));
    this.directory[row + Row.Size] = size;
    return row;
  }

  private search(variable: number, value: number): number {
    const sparse = this.sparse.get(variable >> 1) as SparseValues;
    const position = sparse.position(value);
    const isListed = position < sparse.values.length && sparse.values[position] === value;
    return isListed ? sparse.literals[position] : Entry.None;
  }
}
