/** All the numbers that a move may change, and the trail that takes changes back. */
export class Cells {
  readonly values: Float64Array;
  /** The length of the trail: what `restore` takes to come back here. */
  mark: number = 0;
  /** The trail: the cells that have been written, and what they held. */
  places: Int32Array = new Int32Array(1024);
  olds: Float64Array = new Float64Array(1024);

  constructor(count: number) {
    this.values = new Float64Array(count);
  }

  write(cell: number, value: number): void {
    if (this.mark === this.places.length) this.grow();
    this.places[this.mark] = cell;
    this.olds[this.mark++] = this.values[cell];
    this.values[cell] = value;
  }

  restore(mark: number): void {
    const { values, places, olds } = this;
    for (let i = this.mark - 1; i >= mark; i--) values[places[i]] = olds[i];
    this.mark = mark;
  }

  private grow(): void {
    const { places, olds } = this;
    (this.places = new Int32Array(2 * places.length)).set(places);
    (this.olds = new Float64Array(2 * olds.length)).set(olds);
  }
}
