import type { Engine } from '../engine/engine.js';
import { SolverError } from '../errors.js';
import type { Task } from '../branching/driver.js';
import type { Agenda } from './agenda.js';
import { ChoicePoints, type Frame } from './choice-points.js';
import type { Rank } from './order.js';
import { type Region, type SelectorRegion, isSpent, selectorsOf } from './region.js';
import { Signature } from './signature.js';
import type { Fork } from './turn.js';

/** Where a goal search stands, and how it moves the engine from node to node. */
export class GoalTree {
  agenda: Agenda;
  region: Region | undefined = undefined;
  /** True when the current node is done with. */
  mustLeave: boolean = false;
  /** True on the way back to the best leaf of a selector, where no new choice point may open. */
  isReturning: boolean = false;
  readonly points: ChoicePoints<Agenda>;
  private readonly engine: Engine;
  private readonly task: Task;

  /** The engine must be at a fixpoint. What the goals do is undone with the level that this opens. */
  constructor(task: Task, agenda: Agenda, rank: Rank | undefined) {
    this.engine = task.engine;
    this.task = task;
    this.agenda = agenda;
    this.points = new ChoicePoints(rank);
    this.engine.openLevel();
    if (rank !== undefined) this.engine.store.requireRepetition();
    for (const literal of task.assumptions) this.engine.store.setTrue(literal);
    // What the goals do before their first choice point must not depend on when they are run.
    task.objective?.impose([]);
  }

  /** Opens a choice point, at a fixpoint. */
  fork(left: Agenda, right: Agenda, label: unknown, fork: Fork): void {
    const { points, region } = this;
    const { counters } = this.task;
    if (points.scripted !== undefined) {
      if (points.scripted.signature !== fork.signature) refuseReplay();
    } else {
      this.requireArrived();
      if (isSpent(region, true)) {
        points.hasDropped = this.mustLeave = true;
        return;
      }
      counters.decisions++;
      counters.peakDepth = Math.max(counters.peakDepth, points.depth + 1);
    }
    const isSelector = fork.signature === Signature.Selector;
    const mayWait = !isSelector && region === undefined && label === undefined;
    const point = { level: this.engine.trail.level, left, right, label, region, mayWait };
    const frame = points.open(point, fork);
    if (frame === undefined) this.mustLeave = true;
    else this.enter(frame);
  }

  /** Moves to the next node, or with a label to that choice point's. False if there is none. */
  leave(label: unknown): boolean {
    this.requireArrived();
    const frame = this.points.next(label);
    if (frame === undefined) return false;
    this.mustLeave = false;
    this.engine.backtrack(frame.level);
    this.enter(frame);
    return true;
  }

  requireArrived(): void {
    if (this.points.scripted !== undefined || this.isReturning) refuseReplay();
  }

  private enter({ turn, left, right, region, label }: Frame<Agenda>): void {
    const { engine } = this;
    const { objective } = this.task;
    engine.openLevel();
    engine.observer?.branched(turn.depth + 1, turn.isRight, label);
    this.agenda = turn.isRight ? right : left;
    this.region = region;
    objective?.impose((turn.objective ??= objective.best));
    const selectors = selectorsOf(region);
    if (selectors.length === 0) return;
    const ceilings = (turn.ceilings ??= selectors.map(
      ({ ceiling }: SelectorRegion): number => ceiling,
    ));
    for (const [i, { cost }] of selectors.entries()) engine.store.setMax(cost, ceilings[i]);
  }
}

export function refuseReplay(): never {
  throw new SolverError(
    'a goal did not do the same when it was run again, as search orders, minimize and workers need: ' +
      'it, or a propagator that ignores store.mustRepeat, depends on the branches visited before',
  );
}
