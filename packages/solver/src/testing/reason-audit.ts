import { Event, Source } from '../engine/trail.js';
import type { Assignment } from './brute-force.js';
import { describeAssignment } from './description.js';
import { Fault } from './fault.js';
import type { Condition, Rig } from './rig.js';

/** One answer of the explainer. */
interface Inference {
  readonly reason: readonly Condition[];
  /** Nothing for a failure. */
  readonly conclusion: Condition | undefined;
  readonly author: string;
  readonly decisions: string;
}

/** An event is explained at every bound that it passed if they are this few, and else at a spread. */
const MAX_BOUNDS = 6;

/**
 * Asks for reasons the way conflict analysis does, and tests them. That one held is tested at once.
 * That it is sound is tested at the end, against all solutions together.
 */
export class ReasonAudit {
  private readonly rig: Rig;
  private readonly inferences: Map<string, Inference> = new Map();

  constructor(rig: Rig) {
    this.rig = rig;
  }

  /** The number of different reasons seen. */
  get count(): number {
    return this.inferences.size;
  }

  /**
   * Explains the failure, if any, and every event. Those above `level` are explained once more while
   * the trail is unwound, so the caller must then backtrack to that level.
   */
  collect(level: number, decisions: string): void {
    const { trail, explainer, unexplained } = this.rig.engine;
    if (unexplained > 0) return;
    if (trail.failed && trail.failedOrigin !== Source.Decision) {
      const author = this.authorOf(trail.failedOrigin);
      explainer.conditions.size = 0;
      explainer.explainFailure();
      this.take(trail.size, undefined, author, decisions);
    }
    for (let event = 0; event < trail.size; event += Event.Width) this.explain(event, decisions);
    for (let event = trail.size - Event.Width; event >= 0; event -= Event.Width) {
      if (trail.events[event + Event.Level] <= level) break;
      trail.undo(event);
      this.explain(event, decisions);
    }
  }

  /** Looks for a solution, auxiliary variables included, that has a reason but not its conclusion. */
  verify(solutions: readonly Assignment[]): void {
    const { rig } = this;
    const nogoods = Array.from(this.inferences.values(), nogoodOf);
    const isFalse = (condition: Condition): boolean => rig.isFalse(condition);
    const isPossible = (nogood: readonly Condition[]): boolean =>
      !nogood.some(isFalse) && rig.under(nogood, (): boolean => rig.canComplete());
    for (const solution of solutions) {
      let broken = -1;
      rig.under(
        rig.fixingAll(solution),
        (): boolean => (broken = nogoods.findIndex(isPossible)) < 0,
      );
      if (broken < 0) continue;
      throw this.fault(
        'a reason is unsound',
        [...this.inferences.values()][broken],
        `solution that it rules out: ${describeAssignment(rig.model, solution)}`,
      );
    }
  }

  private explain(event: number, decisions: string): void {
    const { trail, explainer } = this.rig.engine;
    const origin = trail.events[event + Event.Origin];
    if (origin === Source.Decision || trail.events[event + Event.Level] === 0) return;
    const variable = trail.events[event + Event.Variable];
    const weakest = trail.events[event + Event.Old] + 1;
    const span = trail.events[event + Event.New] - weakest;
    const steps = Math.min(span, MAX_BOUNDS - 1);
    for (let step = steps; step >= 0; step--) {
      const bound = weakest + (step === 0 ? 0 : Math.round((span * step) / steps));
      explainer.conditions.size = 0;
      explainer.explainEvent(event, bound);
      this.take(event, [variable, bound], this.authorOf(origin), decisions);
    }
  }

  /** Takes the explainer's answer, for a change made at `position` of the trail. */
  private take(
    position: number,
    conclusion: Condition | undefined,
    author: string,
    decisions: string,
  ): void {
    const { trail, explainer } = this.rig.engine;
    const { items, size } = explainer.conditions;
    const reason: Condition[] = [];
    for (let i = 0; i < size; i += 2) reason.push([items[i], items[i + 1]]);
    explainer.conditions.size = 0;

    const inference = { reason, conclusion, author, decisions };
    const early = reason.find(
      ([variable, bound]: Condition): boolean => !(trail.lowerBefore(variable, position) >= bound),
    );
    if (early !== undefined) {
      const detail = `not true at the time: ${this.rig.describe(early)}`;
      throw this.fault('a reason did not hold', inference, detail);
    }
    const key = nogoodOf(inference).join();
    if (!this.inferences.has(key)) this.inferences.set(key, inference);
  }

  private authorOf(origin: number): string {
    if ((origin & Source.Mask) !== Source.Propagator) return 'a clause, difference or equality';
    return this.rig.engine.scheduler.propagators[origin >> Source.Bits].constructor.name;
  }

  private fault(summary: string, inference: Inference, detail: string): Fault {
    const { reason, conclusion, author, decisions } = inference;
    const describe = (condition: Condition): string => this.rig.describe(condition);
    return new Fault(
      summary,
      `inference: ${conclusion === undefined ? 'failure' : describe(conclusion)}, by ${author}`,
      `reason: ${reason.map(describe).join(', ') || 'none'}`,
      detail,
      `decisions: ${decisions}`,
    );
  }
}

/** The conditions that the inference claims cannot hold together. */
function nogoodOf({ reason, conclusion }: Inference): readonly Condition[] {
  return conclusion === undefined ? reason : [[conclusion[0] ^ 1, 1 - conclusion[1]], ...reason];
}
