import { randomUUID } from 'node:crypto';
import type { Transport } from '@tutti-cp/parallel';
import {
  type Batch,
  type Link,
  type Order,
  type Report,
  type WorkReport,
  errorOf,
} from '@tutti-cp/parallel/transport';
import { type Subproblem, isBetter } from '@tutti-cp/solver/orchestration';
import type { Definition, Find, Outcome, Task } from '../redis/records.js';

/** A job gives up the rest of its task once its solutions come to this many numbers. */
const MAX_VALUES = 250_000;
/** The first parts of a surrendered task are large, and become a job each. The others go in groups. */
const LARGE_PARTS = 3;
const GROUP_SIZE = 64;

/** The engine's thread has died. Unlike an error of the search, it may not happen again. */
export class EngineLost extends Error {}

interface Running {
  readonly startedAt: number;
  readonly batches: Batch[];
  readonly parts: Subproblem[];
  left: number;
  values: number;
  resolve(outcome: Outcome): void;
}

/**
 * One engine that does tasks of one solve, and keeps what it learns from each. It runs on a thread of
 * its own, so that this one is free to renew locks.
 */
export class Explorer {
  readonly name: string = randomUUID();
  /** Resolves to the fingerprint once the model is extracted. */
  readonly ready: Promise<string>;
  best: Find | undefined = undefined;
  /** Why it can do no more tasks, if it cannot. */
  fault: Error | undefined = undefined;
  private readonly definition: Definition;
  private readonly onFind: (find: Find) => void;
  private link: Link | undefined = undefined;
  private isReady: boolean = false;
  private running: Running | undefined = undefined;
  private onReady: (fingerprint: string) => void = (): void => {};
  private reject: (error: Error) => void = (): void => {};

  constructor(transport: Transport, definition: Definition, onFind: (find: Find) => void) {
    this.definition = definition;
    this.onFind = onFind;
    this.ready = new Promise((resolve: Explorer['onReady'], reject: Explorer['reject']): void => {
      this.onReady = resolve;
      this.reject = reject;
    });
    const onLoss = ({ message }: Error): void =>
      this.close(new EngineLost(`its engine was lost (${message})`));
    const onReport = (report: Report): void => this.hear(report);
    transport.start({ onReport, onLoss }).then((link: Link): void => {
      this.link = link;
      if (this.fault !== undefined) link.close();
    }, onLoss);
  }

  /** Once it is ready, works on the task until that is done or surrendered. */
  explore(task: Task): Promise<Outcome> {
    return new Promise((resolve: Running['resolve'], reject: Explorer['reject']): void => {
      if (this.fault !== undefined) return reject(this.fault);
      const startedAt = performance.now();
      this.running = { startedAt, batches: [], parts: [], left: task.length, values: 0, resolve };
      this.reject = reject;
      this.send({ type: 'explore', subproblems: task });
    });
  }

  /** Has the current task end soon, with what is left of it as its children. */
  surrender(): void {
    if (this.running !== undefined) this.send({ type: 'surrender' });
  }

  /** Takes up a solution that was found elsewhere. */
  adopt(find: Find): void {
    if (this.keepIfBetter(find) && this.isReady) this.passOnBest();
  }

  close(cause: Error = new EngineLost('its engine was stopped')): void {
    if (this.fault !== undefined) return;
    this.fault = cause;
    this.link?.close();
    this.reject(cause);
  }

  private send(order: Order): void {
    if (this.fault === undefined) this.link?.send(order);
  }

  private hear(report: Report): void {
    const { problem, job } = this.definition;
    if (this.fault !== undefined) return;
    if (report.type === 'hello') this.send({ type: 'start', job, problem });
    if (report.type === 'failed') this.close(errorOf(report));
    if (report.type === 'work') this.record(report);
    if (report.type !== 'ready') return;
    this.isReady = true;
    this.passOnBest();
    this.onReady(report.fingerprint);
  }

  private record(report: WorkReport): void {
    const { running, name: explorer } = this;
    const { incumbent, batch, isComplete, isRefuted, stoppedBy, bound, statistics } = report;
    if (stoppedBy === 'memory') return this.close(new EngineLost('its engine is out of memory'));
    if (running === undefined) return;
    if (incumbent !== undefined && this.keepIfBetter({ explorer, incumbent })) {
      this.onFind({ explorer, incumbent });
    }
    if (batch !== undefined) this.gather(running, batch);
    for (const part of report.parts) running.parts.push(part);
    running.left -= report.finished;
    if (running.left > 0 && stoppedBy === undefined) return;

    this.running = undefined;
    running.resolve({
      explorer,
      batches: running.batches,
      children: tasksOf(running.parts),
      restsOn: this.best?.incumbent.objectives,
      isComplete,
      isOutOfRange: report.isOutOfRange,
      isRefuted,
      stoppedBy,
      bound,
      seconds: (performance.now() - running.startedAt) / 1000,
      statistics,
    });
    if (stoppedBy !== undefined) this.close();
  }

  private gather(running: Running, batch: Batch): void {
    const last = running.batches.at(-1);
    const { mode, needsValues } = this.definition.job;
    this.send({ type: 'taken' });
    if (last !== undefined && mode === 'count' && !needsValues && !batch.mayRepeat) {
      running.batches[0] = { ...last, count: last.count + batch.count };
      return;
    }
    running.batches.push(batch);
    running.values += batch.solutions.length * batch.solutions[0].length;
    if (running.values > MAX_VALUES) this.surrender();
  }

  private keepIfBetter(find: Find): boolean {
    const held = this.best?.incumbent.objectives;
    if (!isBetter(this.definition.objectives, find.incumbent.objectives, held)) return false;
    this.best = find;
    return true;
  }

  private passOnBest(): void {
    if (this.best === undefined || this.definition.objectives.length === 0) return;
    this.send({ type: 'incumbent', incumbent: this.best.incumbent });
  }
}

function tasksOf(parts: readonly Subproblem[]): Task[] {
  const tasks: Task[] = [];
  for (let next = 0; next < parts.length;) {
    tasks.push(parts.slice(next, (next += next < LARGE_PARTS ? 1 : GROUP_SIZE)));
  }
  return tasks;
}
