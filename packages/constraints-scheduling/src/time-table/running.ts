import { Status, type Tasks } from '../tasks/tasks.js';

/** The tasks whose compulsory parts cover a time that only goes forwards, as of the snapshot. */
export class Running {
  private readonly tasks: Tasks;
  private readonly byStart: Int32Array;
  private next: number = 0;
  private members: number[] = [];

  constructor(tasks: Tasks) {
    this.tasks = tasks;
    this.byStart = tasks.byLatestStart.sort();
  }

  /** In the order of their numbers. */
  at(time: number): readonly number[] {
    const { latestStart, earliestEnd, status, byLatestStart } = this.tasks;
    const { byStart, members } = this;
    for (; this.next < byLatestStart.size && latestStart[byStart[this.next]] <= time; this.next++) {
      if (status[byStart[this.next]] === Status.Present) members.push(byStart[this.next]);
    }
    this.members = members.filter((task: number): boolean => earliestEnd[task] > time);
    return this.members.sort((a: number, b: number): number => a - b);
  }
}
