import type { Engine } from './engine.js';
import { grown } from './growth.js';
import type { IntStack } from './int-stack.js';
import type { Minimiser } from './minimiser.js';
import { Event, Source, type Trail } from './trail.js';

/** The events that may be resolved on one level, for each condition that the nogood has there. */
const STEPS_PER_CONDITION = 8;
/** And on all levels together, since this cannot be paused. A long reason counts for several. */
const MAX_STEPS = 3000;

/**
 * Replaces all the conditions that a nogood has on one level by a single one that implies them, where
 * that brings in nothing new from earlier levels (Fleury and Biere, SAT 2021).
 */
export class Shrinker {
  private readonly engine: Engine;
  private readonly trail: Trail;
  private readonly minimiser: Minimiser;
  /** For each event, the attempt that last reached it and the bound that this needs of it. */
  private stamps: Int32Array = new Int32Array(128);
  private needed: Int32Array = new Int32Array(128);
  private stamp: number = 0;
  private stepsLeft: number = 0;

  constructor(engine: Engine, minimiser: Minimiser) {
    this.engine = engine;
    this.trail = engine.trail;
    this.minimiser = minimiser;
  }

  /** Rewrites a list of events. It goes from the last level down, as each relies on earlier ones. */
  shrink(nogood: IntStack): void {
    const { events, size } = this.trail;
    const items = nogood.items;
    if (size >> Event.Shift > this.stamps.length) {
      this.stamps = grown(this.stamps, size >> Event.Shift);
      this.needed = grown(this.needed, size >> Event.Shift);
    }
    items.subarray(0, nogood.size).sort();
    this.stepsLeft = MAX_STEPS;
    let kept = nogood.size;
    for (let end = nogood.size, start = end; end > 0; end = start) {
      const level = events[items[end - 1] + Event.Level];
      while (start > 0 && events[items[start - 1] + Event.Level] === level) start--;
      const point = end - start > 1 ? this.implicationPoint(items, start, end) : Event.None;
      if (point !== Event.None) items[--kept] = point;
      else for (let i = end - 1; i >= start; i--) items[--kept] = items[i];
    }
    items.copyWithin(0, kept, nogood.size);
    nogood.size -= kept;
  }

  private implicationPoint(items: Int32Array, start: number, end: number): number {
    const { trail, stamps, needed, minimiser } = this;
    const { explainer } = this.engine;
    const { conditions } = explainer;
    const events = trail.events;
    const level = events[items[start] + Event.Level];
    const stamp = (this.stamp = (this.stamp + 1) | 0);
    for (let i = start; i < end; i++) {
      stamps[items[i] >> Event.Shift] = stamp;
      needed[items[i] >> Event.Shift] = events[items[i] + Event.Needed];
    }

    let open = end - start;
    let steps = STEPS_PER_CONDITION * open;
    for (let event = items[end - 1]; ; event -= Event.Width) {
      if (stamps[event >> Event.Shift] !== stamp) continue;
      if (--open === 0) {
        events[event + Event.Needed] = needed[event >> Event.Shift];
        return event;
      }
      if (--steps < 0 || --this.stepsLeft < 0) return Event.None;
      if (events[event + Event.Origin] === Source.Decision) return Event.None;

      explainer.explainEvent(event, needed[event >> Event.Shift]);
      const size = conditions.size;
      this.stepsLeft -= size >> 5;
      let at = 0;
      for (; at < size; at += 2) {
        const variable = conditions.items[at];
        const bound = conditions.items[at + 1];
        const cause = trail.eventOf(variable, bound);
        if (cause === Event.None) continue;
        const index = cause >> Event.Shift;
        if (events[cause + Event.Level] < level) {
          if (!minimiser.isImplied(variable, bound, event, 0)) break;
        } else if (stamps[index] !== stamp) {
          stamps[index] = stamp;
          needed[index] = bound;
          open++;
        } else if (bound > needed[index]) {
          needed[index] = bound;
        }
      }
      conditions.size = 0;
      if (at < size) return Event.None;
    }
  }
}
