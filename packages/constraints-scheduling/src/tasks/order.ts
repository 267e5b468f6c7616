import { sortByKeys } from '@tutti-cp/concert/structure';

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
    sortByKeys(this.tasks, this.size, this.keys);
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
