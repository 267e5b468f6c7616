/** Numbers below a limit, each at most once, of which that with the least key comes out first. */
export class Heap {
  size: number = 0;
  private readonly items: Int32Array;
  private readonly keys: Float64Array;

  constructor(limit: number) {
    this.items = new Int32Array(limit);
    this.keys = new Float64Array(limit);
  }

  add(item: number, key: number): void {
    const { items, keys } = this;
    let place = this.size++;
    for (; place > 0 && keys[items[(place - 1) >> 1]] > key; place = (place - 1) >> 1)
      items[place] = items[(place - 1) >> 1];
    items[place] = item;
    keys[item] = key;
  }

  take(): number {
    const { items, keys } = this;
    const first = items[0];
    const last = items[--this.size];
    let place = 0;
    for (let child = 1; child < this.size; place = child, child = 2 * child + 1) {
      if (child + 1 < this.size && keys[items[child + 1]] < keys[items[child]]) child++;
      if (keys[items[child]] >= keys[last]) break;
      items[place] = items[child];
    }
    items[place] = last;
    return first;
  }
}
