import { grown, resized, widened } from './growth.js';

/** The layout of one event: a rise of one lower bound. An event is named by its offset. */
export const enum Event {
  Variable = 0,
  Old = 1,
  New = 2,
  /** The event before it on the same variable, or `None`. */
  Previous = 3,
  /** A `Source` in the low bits, and above them whatever identifies that source. */
  Origin = 4,
  Detail = 5,
  Level = 6,
  /** Scratch for conflict analysis: the part of the new bound that the conflict relies on. */
  Needed = 7,
  Width = 8,
  Shift = 3,
  None = -1,
}

/** What made an event. Each line says what its origin and its detail hold. */
export const enum Source {
  /** A choice of the search. */
  Decision = 0,
  /** True throughout the current scope, so it needs no reason. */
  Fact = 1,
  /** One condition implies it: variable, bound. */
  Implication = 2,
  /** A stored clause: nothing, the clause. */
  Clause = 3,
  /** A difference: the edge, how it was used. */
  Difference = 4,
  /** A bound stepped over removed values: nothing, the bound before. */
  Holes = 5,
  /** An equality holds because its variable is fixed: variable, value. */
  Fixed = 6,
  /** A propagator: its number, the cause it gave. */
  Propagator = 7,
  Bits = 3,
  Mask = 7,
}

/** Which parts of the engine care about the lower bound of a variable. */
export const enum Listener {
  Clauses = 1,
  /** The variable stands for an equality. */
  Equality = 2,
  /** Some values of the variable have equalities. */
  Values = 4,
  Edges = 8,
  /** The variable guards differences. */
  Guards = 16,
  Propagators = 32,
  Trace = 64,
}

/** The bounds of all variables, and the events that made them so. */
export class Trail {
  lower: Int32Array = new Int32Array(64);
  /** The lower bounds that hold for good, as of the last `commit`. */
  permanent: Int32Array = new Int32Array(64);
  /** The lower bounds that hold throughout the current scope, as of its last fixpoint. */
  root: Int32Array = new Int32Array(64);
  /** For each variable its last event, or `Event.None`. */
  latest: Int32Array = new Int32Array(64);
  /** For each variable the value nearest to those it last had, for the search to return to. */
  phase: Int32Array = new Int32Array(64);
  listeners: Uint8Array = new Uint8Array(64);
  initialListeners: number = 0;
  /** The number of variables, counting each negation. */
  variableCount: number = 0;

  events: Int32Array = new Int32Array(1024);
  /** The offset of the next event. */
  size: number = 0;
  level: number = 0;
  /** The offset of the first event that `root` does not reflect. */
  private rootSize: number = 0;

  /** Whether a bound was asked to pass the opposite one. The `failed…` fields then say which. */
  failed: boolean = false;
  failedVariable: number = 0;
  failedOrigin: number = 0;
  failedDetail: number = 0;

  addVariable(min: number, max: number): number {
    const variable = this.variableCount;
    this.reserve((this.variableCount += 2));
    this.resetVariable(variable, min, max);
    return variable;
  }

  /** Makes room for `count` variables, counting each negation. */
  reserve(count: number): void {
    if (count <= this.lower.length) return;
    this.lower = widened(this.lower, count, 1 / 4);
    const { length } = this.lower;
    this.permanent = resized(this.permanent, length);
    this.root = resized(this.root, length);
    this.latest = resized(this.latest, length);
    this.phase = resized(this.phase, length);
    this.listeners = resized(this.listeners, length);
  }

  resetVariable(variable: number, min: number, max: number): void {
    this.lower[variable] = this.root[variable] = this.permanent[variable] = min;
    this.lower[variable ^ 1] = this.root[variable ^ 1] = this.permanent[variable ^ 1] = 0 - max;
    this.phase[variable] = Math.max(min, Math.min(max, 0));
    this.phase[variable ^ 1] = 0 - this.phase[variable];
    this.latest[variable] = this.latest[variable ^ 1] = Event.None;
    this.listeners[variable] = this.listeners[variable ^ 1] = this.initialListeners;
  }

  /** Makes `variable >= bound` true, or records a failure and returns false. */
  raise(variable: number, bound: number, origin: number, detail: number): boolean {
    const lower = this.lower;
    if (bound <= lower[variable]) return true;
    if (bound > 0 - lower[variable ^ 1]) return this.fail(variable, origin, detail);
    this.record(variable, bound | 0, origin, detail);
    return true;
  }

  /** Makes true a condition that is known to be open. */
  record(variable: number, bound: number, origin: number, detail: number): void {
    const event = this.size;
    if (event === this.events.length) this.events = grown(this.events, event + Event.Width);
    const { events, lower, latest } = this;
    events[event + Event.Variable] = variable;
    events[event + Event.Old] = lower[variable];
    events[event + Event.New] = bound;
    events[event + Event.Previous] = latest[variable];
    events[event + Event.Origin] = origin;
    events[event + Event.Detail] = detail;
    events[event + Event.Level] = this.level;
    lower[variable] = bound;
    latest[variable] = event;
    this.size = event + Event.Width;
  }

  /** Records that the source implies a lower bound on `variable` above its upper bound. */
  fail(variable: number, origin: number, detail: number): false {
    this.failed = true;
    this.failedVariable = variable;
    this.failedOrigin = origin;
    this.failedDetail = detail;
    return false;
  }

  /** Undoes the events from offset `size` on. */
  undo(size: number): void {
    const { events, lower, latest, phase } = this;
    const end = this.size;
    if (size >= end) return;
    // Nothing follows the loop: V8 may compile it in its first run, and would then bail out at each exit.
    this.size = size;
    for (let event = end - Event.Width; event >= size; event -= Event.Width) {
      const variable = events[event + Event.Variable];
      const bound = events[event + Event.New];
      lower[variable] = events[event + Event.Old];
      latest[variable] = events[event + Event.Previous];
      if (phase[variable] < bound) {
        phase[variable] = bound;
        phase[variable ^ 1] = 0 - bound;
      }
    }
  }

  /** At the root level, makes all events so far count as facts of the scope. */
  extendRoot(): void {
    const { events, root } = this;
    for (let event = this.rootSize; event < this.size; event += Event.Width) {
      root[events[event + Event.Variable]] = events[event + Event.New];
    }
    this.rootSize = this.size;
  }

  /** Takes the events from offset `size` on out of `root`, before they are undone. */
  retractRoot(size: number): void {
    const { events, root } = this;
    for (; this.rootSize > size; this.rootSize -= Event.Width) {
      const event = this.rootSize - Event.Width;
      root[events[event + Event.Variable]] = events[event + Event.Old];
    }
  }

  /** At level 0, makes the events before `end` permanent and forgets them. */
  commit(end: number): void {
    const { events, permanent, latest } = this;
    this.extendRoot();
    for (let event = 0; event < this.size; event += Event.Width) {
      const variable = events[event + Event.Variable];
      if (event < end) permanent[variable] = events[event + Event.New];
      latest[variable] = event < end ? Event.None : event - end;
      const previous = events[event + Event.Previous];
      events[event + Event.Previous] = previous < end ? Event.None : previous - end;
    }
    events.copyWithin(0, end, this.size);
    this.rootSize = this.size -= end;
  }

  /** The lower bound that `variable` had just before the event at `position`. */
  lowerBefore(variable: number, position: number): number {
    let event = this.latest[variable];
    if (event < position) return this.lower[variable];
    const events = this.events;
    while (events[event + Event.Previous] >= position) event = events[event + Event.Previous];
    return events[event + Event.Old];
  }

  /** The event that made the true condition `variable >= bound` so, or `None` for a fact. */
  eventOf(variable: number, bound: number): number {
    if (bound <= this.root[variable]) return Event.None;
    const events = this.events;
    let event = this.latest[variable];
    while (events[event + Event.Old] >= bound) event = events[event + Event.Previous];
    return event;
  }
}
