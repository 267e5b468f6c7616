import { SolverError } from '../errors.js';
import { Clause } from './clauses.js';
import type { Engine } from './engine.js';
import type { IntStack } from './int-stack.js';
import { Constant } from './literal.js';
import { Position, Reason } from './reason.js';
import { Event, Source } from './trail.js';

/** Expands the origin of an event into the conditions that implied it. */
export class Explainer {
  /** Pairs (variable, bound). Each explanation is appended; the caller takes it off again. */
  readonly conditions: IntStack;
  private readonly engine: Engine;
  readonly reason: Reason;

  constructor(engine: Engine) {
    this.engine = engine;
    this.reason = new Reason(engine.trail, engine.literals, engine.equalities);
    this.conditions = this.reason.conditions;
  }

  /** Appends why the event, which is no decision, raised its variable to at least `bound`. */
  explainEvent(event: number, bound: number): void {
    const events = this.engine.trail.events;
    const variable = events[event + Event.Variable];
    this.explain(
      variable,
      bound,
      events[event + Event.Origin],
      events[event + Event.Detail],
      event,
    );
  }

  /** Appends true conditions that cannot all hold, after a failure. */
  explainFailure(): void {
    const { failedVariable, failedOrigin, failedDetail, lower } = this.engine.trail;
    const source = failedOrigin & Source.Mask;
    let ceiling = lower[failedVariable ^ 1];
    if (source === Source.Clause) {
      // The clause names the weakest upper bound that is in the way.
      ceiling = this.engine.clauses.arena[failedDetail + Clause.First + 1];
    }
    this.explain(failedVariable, 1 - ceiling, failedOrigin, failedDetail, Position.Now);
    if (failedVariable !== Constant.Zero) this.conditions.pushPair(failedVariable ^ 1, ceiling);

    const emptied = this.engine.emptiedVariable;
    if (emptied !== Constant.Zero) this.reason.bounds(emptied);
  }

  private explain(
    variable: number,
    bound: number,
    origin: number,
    detail: number,
    position: number,
  ): void {
    const { conditions, engine, reason } = this;
    const id = origin >> Source.Bits;
    reason.position = position;
    switch (origin & Source.Mask) {
      case Source.Implication:
        conditions.pushPair(id, detail);
        break;
      case Source.Clause: {
        const arena = engine.clauses.arena;
        const end = detail + arena[detail + Clause.Length];
        for (let at = detail + Clause.First; at < end; at += 2) {
          if (arena[at] !== (variable ^ 1)) conditions.pushPair(arena[at], arena[at + 1]);
        }
        break;
      }
      case Source.Difference:
        engine.differences.explain(id, detail, bound, position, conditions);
        break;
      case Source.Holes:
        conditions.pushPair(variable, detail);
        for (let value = detail; value < bound; value++) {
          reason.isFalse(engine.equalities.find(variable, value));
        }
        break;
      case Source.Fixed:
        conditions.pushPair(id, detail);
        conditions.pushPair(id ^ 1, 0 - detail);
        break;
      case Source.Propagator:
        this.explainCause(id, detail, variable, bound);
        break;
    }
  }

  private explainCause(id: number, cause: number, variable: number, bound: number): void {
    const { engine, reason } = this;
    const propagator = engine.scheduler.propagators[id];
    if (cause < 0) {
      const stored = engine.storedReasons.conditions.items;
      for (let at = ~cause + 1; at < stored[~cause]; at += 2) {
        this.conditions.pushPair(stored[at], stored[at + 1]);
      }
    } else if (propagator.explain !== undefined) {
      propagator.explain(reason, cause, variable, bound);
    } else if (propagator.scope !== undefined) {
      for (const member of propagator.scope) reason.domain(member);
    } else {
      throw new SolverError(
        `the propagator ${propagator.constructor.name} gave no reason for a change: ` +
          'it needs an "explain" method, a "scope", or a cause from store.reason()',
      );
    }
  }
}
