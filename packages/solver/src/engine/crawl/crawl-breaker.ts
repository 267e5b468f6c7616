import type { Work } from '../clock.js';
import type { Engine } from '../engine.js';
import type { Floor, Priority, Propagator } from '../propagator.js';
import { Reason } from '../reason.js';
import type { Store } from '../store.js';
import { Event, Source, type Trail } from '../trail.js';
import { type Leap, type Rule, findLeaps } from './leaps.js';

/** Runs of propagators in one propagation before the first look for a crawl; each look doubles it. */
const FIRST_LOOK = 2048;
/** A look goes back over as many events, and resolves as many terms, but no more than this. */
const MAX_EFFORT = 2 ** 19;
/** A bound crawls if it has risen this often of late, and could rise `FAR` times as much again. */
const RISES = 4;
const FAR = 8;
/** Most long propagations are no crawl, which shows in this many of their last events. */
const SAMPLE = 32;

/**
 * Constraints that push each other's bounds round a cycle may gain 1 a lap, across a domain of
 * billions. This finds the rules that keep firing, and resolves them against each other to see where
 * the crawl would end (compare Jovanović and de Moura, J. Automated Reasoning 51, 2013). It prunes no
 * more than the crawl would have, so when it runs makes no difference to the fixpoint.
 */
export class CrawlBreaker implements Propagator {
  readonly priority: Priority = 'immediate';
  /** The engine wakes it when its count of runs has reached this. */
  dueAt: number = FIRST_LOOK;
  private interval: number = FIRST_LOOK;
  private readonly engine: Engine;
  private readonly trail: Trail;
  /** Shows the bounds, and collects the conditions of one rule at a time. */
  private readonly reason: Reason;

  constructor(engine: Engine) {
    this.engine = engine;
    this.trail = engine.trail;
    this.reason = new Reason(engine.trail, engine.literals, engine.equalities);
  }

  /** Starts a round of propagation. */
  reset(): void {
    this.interval = FIRST_LOOK;
    this.dueAt = this.engine.propagations + FIRST_LOOK;
  }

  post(): void {}

  propagate(store: Store): boolean {
    const { size } = this.trail;
    const effort = Math.min(this.interval, MAX_EFFORT);
    const start = Math.max(0, size - effort * Event.Width);
    this.dueAt = this.engine.propagations + this.interval;
    this.interval *= 2;
    const sampleStart = Math.max(start, size - SAMPLE * Event.Width);
    for (let event = sampleStart; event < size; event += Event.Width) {
      if (this.crawls(event, start)) return store.inSteps(this.resolve(store, start, effort));
    }
    return true;
  }

  private *resolve(store: Store, start: number, effort: number): Work<boolean> {
    const rules = yield* this.rulesSince(start);
    const leaps = yield* findLeaps(this.reason, rules, effort);
    return leaps.every(({ variable, bound, conditions }: Leap): boolean => {
      const reason = store.reason();
      for (let i = 0; i < conditions.length; i += 2)
        reason.atLeast(conditions[i], conditions[i + 1]);
      return store.setMin(variable, bound, reason.done());
    });
  }

  /** Whether the event is the last of several since `start`, on a bound that has far to go. */
  private crawls(last: number, start: number): boolean {
    const { events, latest, lower, level } = this.trail;
    const variable = events[last + Event.Variable];
    if (latest[variable] !== last) return false;
    let event = last;
    for (let rise = 1; rise < RISES; rise++) {
      event = events[event + Event.Previous];
      if (event < start) return false;
    }
    const gain = lower[variable] - events[event + Event.Old];
    const room = 0 - lower[variable ^ 1] - lower[variable];
    return events[event + Event.Level] === level && room > FAR * gain;
  }

  /** The linear rules behind the events on crawling bounds. */
  private *rulesSince(start: number): Work<Rule[]> {
    const { events, size, level } = this.trail;
    const rules: Rule[] = [];
    for (let last = size - Event.Width; last >= start; last -= Event.Width) {
      if ((last & 0xfff) === 0) yield 64;
      if (!this.crawls(last, start)) continue;
      // What has fired only once set the crawl off, but does not keep it going.
      const firings = new Map<number, number>();
      let event = last;
      for (; event >= start && events[event + Event.Level] === level;) {
        const origin = events[event + Event.Origin];
        firings.set(origin, (firings.get(origin) ?? 0) + 1);
        const rule = firings.get(origin) === 2 ? this.ruleOf(event) : undefined;
        if (rule !== undefined) rules.push(rule);
        event = events[event + Event.Previous];
      }
      yield 4 * firings.size;
    }
    return rules;
  }

  private ruleOf(event: number): Rule | undefined {
    const { differences, scheduler } = this.engine;
    const { events } = this.trail;
    const { conditions } = this.reason;
    const head = events[event + Event.Variable];
    const origin = events[event + Event.Origin];
    const hint = events[event + Event.Detail];
    const id = origin >> Source.Bits;
    let floors: readonly Floor[] | undefined;
    conditions.size = 0;
    if ((origin & Source.Mask) === Source.Difference) {
      floors = differences.floors(id, hint, conditions);
    } else if ((origin & Source.Mask) === Source.Propagator) {
      floors = scheduler.propagators[id].floors?.(this.reason, hint, head);
    }
    return (
      floors && { head, floors, conditions: [...conditions.items.subarray(0, conditions.size)] }
    );
  }
}
