/** The average number of places that a task may move before a full sort is the cheaper way. */
const MOVES_PER_TASK = 32;

/** Sorts the first `size` tasks by their keys, in linear time if they are nearly sorted. */
export function sortTasks(tasks: Int32Array, size: number, keys: Float64Array): void {
  let moves = MOVES_PER_TASK * size;
  for (let next = 1; next < size; next++) {
    const task = tasks[next];
    const key = keys[task];
    let place = next;
    for (; place > 0 && keys[tasks[place - 1]] > key; place--) tasks[place] = tasks[place - 1];
    tasks[place] = task;
    if ((moves -= next - place) < 0) return sortAfresh(tasks.subarray(0, size), keys);
  }
}

function sortAfresh(tasks: Int32Array, keys: Float64Array): void {
  tasks.sort((a: number, b: number): number => keys[a] - keys[b]);
}

/** A changing subset of the tasks, sorted by a key. It is quick when little has changed. */
export class Order {
  /** The first `size` entries are the members, by ascending key. */
  readonly tasks: Int32Array;
  size: number = 0;
  private readonly keys: Float64Array;
  private readonly members: Uint8Array;
  private readonly listed: Uint8Array;

  /** The owner of the arrays keeps them up to date. A member is marked by anything but 0. */
  constructor(keys: Float64Array, members: Uint8Array) {
    this.tasks = new Int32Array(keys.length);
    this.keys = keys;
    this.members = members;
    this.listed = new Uint8Array(keys.length);
  }

  /** Catches up with the keys and members, and returns `tasks`. */
  sort(): Int32Array {
    this.updateMembers();
    sortTasks(this.tasks, this.size, this.keys);
    return this.tasks;
  }

  /** Has the next sort put equal keys in the order of the tasks, and not as they last stood. */
  forget(): void {
    this.size = 0;
    this.listed.fill(0);
  }

  private updateMembers(): void {
    const { tasks, members, listed } = this;
    let size = 0;
    for (let place = 0; place < this.size; place++) {
      const task = tasks[place];
      if (members[task] === 0) listed[task] = 0;
      else tasks[size++] = task;
    }
    if (size < tasks.length) {
      for (let task = 0; task < tasks.length; task++) {
        if (members[task] === 0 || listed[task] === 1) continue;
        listed[task] = 1;
        tasks[size++] = task;
      }
    }
    this.size = size;
  }
}
