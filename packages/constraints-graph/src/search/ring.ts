/** A tour as the nodes in their order, which can be walked and changed in either direction. */
export class Ring {
  readonly order: Int32Array;
  /** The small steps that changes have taken. */
  work: number = 0;
  private readonly places: Int32Array;
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
    this.order = new Int32Array(size);
    this.places = new Int32Array(size);
  }

  load(order: Int32Array): void {
    this.order.set(order);
    for (let place = 0; place < this.size; place++) this.places[order[place]] = place;
    this.work += this.size >> 2;
  }

  /** The node that is `steps` after this one, or before it if they are negative. */
  after(node: number, steps: number): number {
    return this.order[this.wrap(this.places[node] + steps)];
  }

  /** The steps from one node to another in a direction, which is 1 or -1. */
  distance(from: number, to: number, direction: number): number {
    return this.wrap(direction * (this.places[to] - this.places[from]));
  }

  /** Reverses the `count` nodes that come after `node` in the direction. */
  reverse(node: number, count: number, direction: number): void {
    const { order, places } = this;
    let near = this.wrap(places[node] + direction);
    let far = this.wrap(places[node] + direction * count);
    for (let swaps = count >> 1; swaps > 0; swaps--) {
      const moved = order[near];
      places[(order[near] = order[far])] = near;
      places[(order[far] = moved)] = far;
      near = this.wrap(near + direction);
      far = this.wrap(far - direction);
    }
    this.work += count >> 1;
  }

  /** Exchanges the `first` nodes after `node` with the `second` nodes after those. */
  exchange(node: number, first: number, second: number, direction: number): void {
    // Of the three stretches that make up the ring, exchanging any two gives the same tour.
    const third = this.size - first - second;
    if (first > third && first >= second) {
      return this.exchange(this.after(node, direction * first), second, third, direction);
    }
    if (second > third) {
      return this.exchange(this.after(node, -direction * third), third, first, direction);
    }
    this.reverse(node, first + second, direction);
    this.reverse(node, second, direction);
    this.reverse(this.after(node, direction * second), first, direction);
  }

  private wrap(place: number): number {
    return place < 0 ? place + this.size : place >= this.size ? place - this.size : place;
  }
}
