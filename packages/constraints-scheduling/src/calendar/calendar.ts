import { type CalendarArgs, type Hours, hoursOf, planningKinds } from '@tutti-cp/concert/planning';
import {
  type Extension,
  type Extraction,
  type Priority,
  type Propagator,
  type Store,
  TRUE,
  type Work,
  extractConstraint,
  opposite,
} from '@tutti-cp/solver';
import { noteActivities } from '../search/method.js';
import { type Activity, type Use, earliest, latest, mirrored } from '../tasks/activity.js';
import { startsFrom } from '../tasks/conditions.js';
import { EXTRACTION_WORK, withActivities } from '../tasks/steps.js';

export const calendarExtractor: Extension = extractConstraint(planningKinds.calendar, {
  post(extraction: Extraction, args: CalendarArgs): void {
    const { store } = extraction;
    const use: Use = { demand: 1, guard: TRUE, strict: true };
    const [hours, mirror] = [hoursOf(args), hoursOf(args).mirrored()];
    function* post(activities: readonly Activity[]): Work {
      for (const [task, activity] of activities.entries()) {
        const { duration, presence } = activity;
        const work = args.work[task];
        // `duration` may stand for the least that the task's own variable can be while it is present.
        store.addClause([opposite(presence), store.atLeast(duration.variable, work)]);
        if (!hours.hasBreaks || work === 0)
          store.addClause([opposite(presence), store.atMost(duration.variable, work)]);
        if (work > 0 && !store.isFalse(presence))
          store.post(new WorkingHours(activity, work, hours, mirror));
        yield EXTRACTION_WORK;
      }
      yield* noteActivities(extraction, activities);
    }
    withActivities(extraction, args.tasks, (): Use => use, post);
  },
});

/**
 * One task under a calendar. It starts and ends no sooner than its work first fits, and ends no later than if
 * it started last. The same rules hold with time running backwards.
 */
class WorkingHours implements Propagator {
  readonly priority: Priority = 'fast';
  private readonly activity: Activity;
  private readonly work: number;
  private readonly hours: Hours;
  private readonly mirror: Hours;

  constructor(activity: Activity, work: number, hours: Hours, mirror: Hours) {
    this.activity = activity;
    this.work = work;
    this.hours = hours;
    this.mirror = mirror;
  }

  post(store: Store): void {
    const { start, end, presence } = this.activity;
    store.onBounds(start.variable);
    if (end.variable !== start.variable) store.onBounds(end.variable);
    store.onTrue(presence);
  }

  propagate(store: Store): boolean {
    const { activity } = this;
    return (
      this.filter(store, activity, this.hours) &&
      this.filter(store, mirrored(activity), this.mirror)
    );
  }

  private filter(store: Store, activity: Activity, hours: Hours): boolean {
    const { start, end, presence } = activity;
    if (store.isFalse(presence)) return true;
    const from = earliest(store, start);
    const first = hours.fit(from, this.work);
    const done = hours.end;
    const because = (): ReturnType<Store['reason']> => {
      const reason = store.reason();
      startsFrom(reason, activity, from);
      return reason;
    };
    if (!store.isTrue(presence)) {
      if (first > latest(store, start))
        return store.setFalse(
          presence,
          because()
            .atMost(start.variable, first - 1 - start.offset)
            .done(),
        );
      return (
        done <= latest(store, end) ||
        store.setFalse(
          presence,
          because()
            .atMost(end.variable, done - 1 - end.offset)
            .done(),
        )
      );
    }
    if (
      first > from &&
      !store.setMin(start.variable, first - start.offset, because().isTrue(presence).done())
    )
      return false;
    if (
      done > earliest(store, end) &&
      !store.setMin(end.variable, done - end.offset, because().isTrue(presence).done())
    )
      return false;
    const last = hours.endFrom(latest(store, start), this.work);
    if (last >= latest(store, end)) return true;
    const reason = store
      .reason()
      .isTrue(presence)
      .atMost(start.variable, store.max(start.variable));
    return store.setMax(end.variable, last - end.offset, reason.done());
  }
}
