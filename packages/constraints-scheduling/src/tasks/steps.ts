import type { Task } from '@tutti-cp/concert';
import type { Extraction, Work } from '@tutti-cp/solver';
import { type Activity, type Use, extractActivity, mirrored } from './activity.js';

/** A loop over the tasks of a resource pauses after this many. A smaller resource never does. */
export const TASKS_PER_STEP = 1024;
/** What it takes to extract a task, or a pair of them. */
export const EXTRACTION_WORK = 16;

/** Extracts the tasks, and then does `post` with them, in steps. */
export function withActivities(
  extraction: Extraction,
  tasks: readonly Task[],
  useOf: (position: number) => Use,
  post: (activities: readonly Activity[]) => Work,
): void {
  function* work(): Work {
    const activities: Activity[] = [];
    for (const [position, task] of tasks.entries()) {
      activities.push(extractActivity(extraction, task, useOf(position)));
      // The propagators' constructors need it, and cannot pause.
      if (tasks.length > TASKS_PER_STEP) mirrored(activities[position]);
      yield EXTRACTION_WORK;
    }
    yield* post(activities);
  }
  extraction.inSteps(work());
}

/** Whether a loop that has just done the task at `place` is to pause. */
export function endsStep(place: number): boolean {
  return place % TASKS_PER_STEP === TASKS_PER_STEP - 1;
}
