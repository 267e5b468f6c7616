/** Searching, sorting and grouping, for all packages. */

/** The first place from `start` on, among ascending values, that holds `value` or more; else `end`. */
export function placeOf(
  values: ArrayLike<number>,
  value: number,
  start: number = 0,
  end: number = values.length,
): number {
  let low = start;
  for (let high = end; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The average number of places that an item may move before a full sort is the cheaper way. */
const MOVES_PER_ITEM = 32;

/** Sorts the first `size` items by their keys, in linear time if they are nearly sorted. It is stable. */
export function sortByKeys(items: Int32Array, size: number, keys: Float64Array): void {
  let moves = MOVES_PER_ITEM * size;
  for (let next = 1; next < size; next++) {
    const item = items[next];
    const key = keys[item];
    let place = next;
    for (; place > 0 && keys[items[place - 1]] > key; place--) items[place] = items[place - 1];
    items[place] = item;
    if ((moves -= next - place) < 0) return sortAfresh(items.subarray(0, size), keys);
  }
}

/** Apart from its caller, which its closure would cost an allocation each time. */
function sortAfresh(items: Int32Array, keys: Float64Array): void {
  items.sort((a: number, b: number): number => keys[a] - keys[b]);
}

/** The items by their keys. Both groups and members are in the order in which they came. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return groups;
}

export function totalOf(numbers: readonly number[]): number {
  return numbers.reduce((a: number, b: number): number => a + b, 0);
}

/** The same function, which computes its value for each object only once. */
export function remembering<Key extends object, Value>(
  compute: (key: Key) => Value,
): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key: Key): Value => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}
