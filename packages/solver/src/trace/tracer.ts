import type { Constraint, IntVar } from '@tutti-cp/concert';
import type { Demon } from '../custom/demon.js';
import { CRAWL_BREAKER, type Engine, type EngineObserver } from '../engine/engine.js';
import { Event, Source } from '../engine/trail.js';
import type { Translation } from '../extraction/translation.js';
import { View } from '../primitives/view.js';
import type { Trace, TraceSource } from './trace.js';

/**
 * Turns the engine's events into calls of a `Trace`. So that everything has a name, a traced model is
 * extracted with no aliases, and with each clause as a propagator.
 */
export class Tracer implements EngineObserver {
  private readonly trace: Trace;
  private readonly translation: Translation;
  private readonly engine: Engine;
  /** The constraint of the model behind each propagator, and each difference. */
  private readonly propagatorOwners: (Constraint | undefined)[] = [];
  private readonly differenceOwners: (Constraint | undefined)[] = [];
  private readonly variables: Map<number, IntVar> = new Map();
  /** For each variable, who last changed it or one of its equalities. */
  private readonly lastSources: Map<number, TraceSource> = new Map();

  constructor(trace: Trace, translation: Translation) {
    this.trace = trace;
    this.translation = translation;
    this.engine = translation.engine;
  }

  posted(id: number): void {
    this.propagatorOwners[id] = this.owner;
  }

  addedDifference(number: number): void {
    this.differenceOwners[number] = this.owner;
  }

  changed(event: number): void {
    const { trail, equalities } = this.engine;
    const variable = trail.events[event + Event.Variable];
    const bound = trail.events[event + Event.New];
    const source = this.sourceOf(trail.events[event + Event.Origin], variable);
    this.lastSources.set(variable >> 1, source);
    if ((variable & 1) === 0) this.report(variable, 'min', bound, source);
    else this.report(variable ^ 1, 'max', 0 - bound, source);

    for (const { variable: subject, value, literal } of equalities.meaningsOf(variable)) {
      this.lastSources.set(subject >> 1, source);
      const wasInside =
        trail.lowerBefore(subject, event) <= value &&
        trail.lowerBefore(subject ^ 1, event) <= -value;
      if (literal !== variable && wasInside) this.report(subject, 'remove', value, source);
    }
  }

  running(id: number): void {
    this.trace.onDemon?.(this.propagatorSource(id));
  }

  failed(): void {
    const { failedOrigin, failedVariable } = this.engine.trail;
    this.trace.onFailure?.(this.sourceOf(failedOrigin, failedVariable));
  }

  branched(depth: number, isSecond: boolean, label: unknown): void {
    this.trace.onChoicePoint?.({ depth, isSecond, label });
  }

  private get owner(): Constraint | undefined {
    const running = this.engine.scheduler.running;
    return this.translation.current ?? (running < 0 ? undefined : this.propagatorOwners[running]);
  }

  private report(
    subject: number,
    type: 'min' | 'max' | 'remove',
    value: number,
    source: TraceSource,
  ): void {
    const { model, bindings } = this.translation;
    for (let index = this.variables.size; index < model.variables.length; index++) {
      const binding = bindings.get(model.variables[index]);
      if (binding instanceof View) this.variables.set(binding.variable, model.variables[index]);
    }
    const variable = this.variables.get(subject);
    if (variable !== undefined) this.trace.onChange?.({ variable, type, value, source });
  }

  private sourceOf(origin: number, variable: number): TraceSource {
    const id = origin >> Source.Bits;
    const { equalities } = this.engine;
    const inherited = (from: number): TraceSource =>
      this.lastSources.get(from >> 1) ?? named('goal');
    switch (origin & Source.Mask) {
      case Source.Propagator:
        return this.propagatorSource(id);
      case Source.Difference:
        return sourceFor(this.differenceOwners[id >> 1], undefined);
      case Source.Decision:
        return named('decision');
      case Source.Fact:
        return named(
          this.translation.extraction.context.driver === undefined ? 'learnt clause' : 'goal',
        );
      case Source.Holes:
        return inherited(variable);
      case Source.Fixed:
        return inherited(id);
      case Source.Implication:
        if (equalities.areLinked(id, variable)) return inherited(id);
    }
    return named('learnt clause');
  }

  private propagatorSource(id: number): TraceSource {
    if (id === CRAWL_BREAKER) return named('cycle');
    const { demon } = this.engine.scheduler.propagators[id] as { readonly demon?: Demon };
    return sourceFor(this.propagatorOwners[id], demon);
  }
}

function named(name: string): TraceSource {
  return { name, parents: [] };
}

function sourceFor(constraint: Constraint | undefined, demon: Demon | undefined): TraceSource {
  const names: string[] = [];
  for (let link = demon; link !== undefined;) {
    const owner = link.getConstraint();
    if (owner !== link) names.push(link.getName() || 'demon');
    if (owner !== undefined) names.push(owner.toString());
    link = owner?.getParentDemon() === owner ? undefined : owner?.getParentDemon();
  }
  if (constraint !== undefined) names.push(constraint.toString());
  const [name = 'objective', ...parents] = names;
  return { name, parents, constraint, demon };
}
