import type { Work } from '../engine/clock.js';
import type { Engine } from '../engine/engine.js';

/** The work that calls within each other may do between them before they put off the rest. */
const PROMPT_WORK = 8192;

/** The long work that extractors have begun, and whose rest waits for a place where extraction can pause. */
export class Backlog {
  /** False where extraction cannot pause, as during search. */
  isOpen: boolean = false;
  private readonly engine: Engine;
  private readonly waiting: Work[] = [];
  /** The calls of `begin` that are under way, and their work since the outermost began. */
  private depth: number = 0;
  private spent: number = 0;

  constructor(engine: Engine) {
    this.engine = engine;
  }

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  /** Does the work, but puts off the rest once it has proved long. */
  begin(work: Work): void {
    const { clock, scheduler } = this.engine;
    const mayWait = this.isOpen && scheduler.running < 0;
    if (this.depth++ === 0) this.spent = 0;
    try {
      for (let step = work.next(); step.done !== true; step = work.next()) {
        clock.tick(step.value);
        if ((this.spent += step.value) > PROMPT_WORK && mayWait)
          return void this.waiting.push(work);
      }
    } finally {
      this.depth--;
    }
  }

  /** Takes each step through `advance`. What a piece of work puts off in turn is done at its next yield. */
  *clear(advance: (work: Work) => IteratorResult<number, void>): Generator<void, void, void> {
    const { clock, trail } = this.engine;
    for (const work of this.waiting.splice(0)) {
      if (clock.tick(1)) yield;
      for (let isDone = false; !isDone && !trail.failed;) {
        const step = advance(work);
        isDone = step.done === true;
        if (clock.tick(step.value ?? 0)) yield;
        if (!this.isEmpty) yield* this.clear(advance);
      }
    }
  }
}
