import type { IntVar } from '@tutti-cp/concert';
import { Event, Source } from '../engine/trail.js';
import type { Random } from '../branching/random.js';
import type { Assignment } from './brute-force.js';
import { type Consistency, findUnsupported } from './consistency.js';
import { describeAssignment } from './description.js';
import { Fault } from './fault.js';
import { type Pruning, describePrunings, randomPrunings } from './pruning.js';
import type { ReasonAudit } from './reason-audit.js';
import type { Condition, Rig } from './rig.js';

interface Node {
  readonly decision: string;
  /** The solutions that the decisions so far allow; empty where that is unknown. */
  readonly solutions: readonly Assignment[];
}

/** Moves up and down the search tree of a rig, and compares each node with the true solutions. */
export class Walk {
  nodes: number = 0;
  private readonly rig: Rig;
  private readonly random: Random;
  private readonly consistency: Consistency | undefined;
  private readonly keys: ReadonlySet<string>;
  /** One node for each level of the engine. */
  private readonly path: Node[];

  constructor(
    rig: Rig,
    solutions: readonly Assignment[],
    random: Random,
    consistency: Consistency | undefined,
  ) {
    this.rig = rig;
    this.random = random;
    this.consistency = consistency;
    this.keys = new Set(solutions.map(String));
    this.path = [{ decision: '', solutions }];
    this.inspect(rig.isOpen);
  }

  /** Prunes at random down to a leaf, has the reasons audited there, and goes some way back up. */
  dive(audit: ReasonAudit): void {
    const { rig, random, path } = this;
    for (let isOpen = true; isOpen;) {
      const prunings = randomPrunings(rig, random);
      isOpen = prunings.length > 0 && this.descend(prunings);
    }
    const level = random.below(3) === 0 ? 0 : random.below(path.length - 1);
    audit.collect(level, this.decisions());
    this.backtrack(level);
  }

  /** Visits every assignment that propagation lets through, giving values in the given order. */
  exhaust(order: readonly IntVar[]): void {
    if (order.length === 0) return;
    const [variable, ...rest] = order;
    const level = this.path.length - 1;
    const values = this.rig.values(variable);
    if (values.length === 1) return this.exhaust(rest);
    for (const value of this.random.shuffle(values)) {
      const pruning: Pruning = {
        conditions: this.rig.fixing(variable, value),
        text: `${variable.toString()} = ${value}`,
        keeps: (solution: Assignment): boolean => solution[variable.index] === value,
      };
      if (this.descend([pruning])) this.exhaust(rest);
      this.backtrack(level);
    }
  }

  backtrack(level: number): void {
    this.rig.engine.backtrack(level);
    this.path.length = level + 1;
  }

  private descend(prunings: readonly Pruning[]): boolean {
    const { path } = this;
    path.push({
      decision: describePrunings(prunings),
      solutions: path[path.length - 1].solutions.filter((solution: Assignment): boolean =>
        prunings.every(({ keeps }: Pruning): boolean => keeps?.(solution) === true),
      ),
    });
    const isOpen = this.rig.assume(
      prunings.flatMap(({ conditions }: Pruning): readonly Condition[] => conditions),
    );
    this.inspect(isOpen);
    return isOpen;
  }

  private inspect(isOpen: boolean): void {
    const { rig, path, consistency } = this;
    const { variables } = rig.model;
    const { solutions } = path[path.length - 1];
    this.nodes++;
    if (!isOpen) {
      if (solutions.length > 0) throw this.fault('a solution was removed', solutions[0]);
      return;
    }
    const domains = variables.map((variable: IntVar): number[] => rig.values(variable));
    const lost = solutions.find((solution: Assignment): boolean =>
      solution.some((value: number, i: number): boolean => !domains[i].includes(value)),
    );
    if (lost !== undefined) throw this.fault('a solution was removed', lost);

    if (domains.every((values: number[]): boolean => values.length === 1)) {
      const assignment = domains.flat();
      if (solutions.length > 0 && !rig.canComplete()) {
        throw this.fault('a solution was removed by the auxiliary variables', assignment);
      }
      if (!this.keys.has(String(assignment)) && rig.canComplete()) {
        throw this.fault('a non-solution was accepted', assignment);
      }
    }
    const unsupported = consistency && findUnsupported(rig, path[0].solutions, consistency);
    if (unsupported !== undefined) {
      const summary = `${consistency} consistency is not reached`;
      throw new Fault(summary, `no support: ${unsupported}`, `decisions: ${this.decisions()}`);
    }
  }

  private decisions(): string {
    const texts = this.path.slice(1).map(({ decision }: Node): string => decision);
    return texts.join('; ') || 'none';
  }

  private fault(summary: string, assignment: Assignment): Fault {
    const { rig } = this;
    const { events, size, level, failed } = rig.engine.trail;
    const inferences: string[] = [];
    for (let event = 0; event < size; event += Event.Width) {
      if (events[event + Event.Level] < level) continue;
      if (events[event + Event.Origin] === Source.Decision) continue;
      inferences.push(rig.describe([events[event + Event.Variable], events[event + Event.New]]));
    }
    if (failed) inferences.push('failure');
    return new Fault(
      summary,
      `assignment: ${describeAssignment(rig.model, assignment)}`,
      `decisions: ${this.decisions()}`,
      `inferences after the last decision: ${inferences.join(', ') || 'none'}`,
    );
  }
}
