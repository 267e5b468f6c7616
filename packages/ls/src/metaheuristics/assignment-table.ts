/** A number for some pairs of a variable's index and a value, and 0 for the others. */
export class AssignmentTable {
  private rows: (Map<number, number> | undefined)[] = [];

  get(variable: number, value: number): number {
    return this.rows[variable]?.get(value) ?? 0;
  }

  set(variable: number, value: number, amount: number): void {
    (this.rows[variable] ??= new Map()).set(value, amount);
  }

  clear(): void {
    this.rows = [];
  }
}
