/** What reasons say about activities. Each condition must have held at the time of the reason. */
import type { Literal, Reason, Store, Variable } from '@tutti-cp/solver';
import type { Activity, Amount } from './activity.js';

/** Domains to read: those of now, or those of the time of a reason. */
export type Bounds = Pick<Store, 'min' | 'max' | 'isTrue' | 'isFalse'>;

export function boundsAt(reason: Reason): Bounds {
  return {
    min: (variable: Variable): number => reason.min(variable),
    max: (variable: Variable): number => reason.max(variable),
    isTrue: (literal: Literal): boolean => reason.wasTrue(literal),
    isFalse: (literal: Literal): boolean => reason.wasFalse(literal),
  };
}

/** The least that the amount could be, were its activity present. */
export function leastOf(reason: Reason, { variable, floor }: Amount): number {
  return Math.max(floor, reason.min(variable));
}

/** The earliest end of the activity, were it present. */
export function earliestEndOf(reason: Reason, { start, end, duration }: Activity): number {
  const direct = reason.min(end.variable) + end.offset;
  if (end.variable === start.variable) return direct;
  return Math.max(direct, reason.min(start.variable) + start.offset + leastOf(reason, duration));
}

export function latestStartOf(reason: Reason, { start, end, duration }: Activity): number {
  const direct = reason.max(start.variable) + start.offset;
  if (end.variable === start.variable) return direct;
  return Math.min(direct, reason.max(end.variable) + end.offset - leastOf(reason, duration));
}

export function amountsTo(reason: Reason, { variable, floor }: Amount, least: number): void {
  if (least > floor) reason.atLeast(variable, least);
}

export function startsFrom(reason: Reason, { start }: Activity, time: number): void {
  reason.atLeast(start.variable, time - start.offset);
}

export function endsBy(reason: Reason, { end }: Activity, time: number): void {
  reason.atMost(end.variable, time - end.offset);
}

/** The activity ends at `time` or later: by its end if that shows it, else by start and duration. */
export function endsFrom(reason: Reason, activity: Activity, time: number): void {
  const { start, end, duration } = activity;
  if (end.variable === start.variable || reason.min(end.variable) + end.offset >= time) {
    reason.atLeast(end.variable, time - end.offset);
  } else {
    const length = leastOf(reason, duration);
    startsFrom(reason, activity, time - length);
    amountsTo(reason, duration, length);
  }
}

export function startsBy(reason: Reason, activity: Activity, time: number): void {
  const { start, end, duration } = activity;
  if (end.variable === start.variable || reason.max(start.variable) + start.offset <= time) {
    reason.atMost(start.variable, time - start.offset);
  } else {
    const length = leastOf(reason, duration);
    endsBy(reason, activity, time + length);
    amountsTo(reason, duration, length);
  }
}

/** The activity is present, and lasts for at least `length`. */
export function lasts(reason: Reason, activity: Activity, length: number): void {
  reason.isTrue(activity.presence);
  amountsTo(reason, activity.duration, length);
}
