/** Some of the numbers below a limit. The first `size` of `members` are in it, in no order. */
export class Subset {
  readonly members: Int32Array;
  size: number = 0;
  private readonly positions: Int32Array;

  constructor(limit: number) {
    this.members = new Int32Array(limit);
    this.positions = new Int32Array(limit);
  }

  has(member: number): boolean {
    const position = this.positions[member];
    return position < this.size && this.members[position] === member;
  }

  /** Returns whether it is new. */
  add(member: number): boolean {
    if (this.has(member)) return false;
    this.members[(this.positions[member] = this.size++)] = member;
    return true;
  }

  delete(member: number): void {
    if (!this.has(member)) return;
    const last = this.members[--this.size];
    this.members[(this.positions[last] = this.positions[member])] = last;
  }
}
