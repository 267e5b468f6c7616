import { createHash } from 'node:crypto';
import type { Ending, ParallelSolve } from '@tutti-cp/parallel';
import { isBetter } from '@tutti-cp/solver/orchestration';
import type { Find, Outcome, Task } from '../redis/records.js';

export function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}

/** Which jobs a proof still waits for. Each outcome is counted once, however often it comes. */
export class Accounts {
  /** The tasks that are not accounted for, by the ids of their jobs. */
  readonly open: Map<string, Task> = new Map();
  best: Find | undefined = undefined;
  /** Set as soon as the rest of the jobs do not matter. */
  ending: Ending | undefined = undefined;
  private readonly solve: ParallelSolve;
  private readonly explorers: Map<string, { readonly id: number; seconds: number }> = new Map();
  private isComplete: boolean = true;
  /** What it means that no job is left. The last outcome knew the best solution, so it decides. */
  private exhaustion: Ending = 'exhausted';

  constructor(solve: ParallelSolve) {
    this.solve = solve;
  }

  /** How the solve ends, if it is over. */
  get verdict(): Ending | undefined {
    if (this.ending !== undefined || this.open.size > 0) return this.ending;
    return this.isComplete ? this.exhaustion : 'goal';
  }

  improve(find: Find): void {
    if (!this.solve.improve(find.incumbent, this.explorerOf(find.explorer).id)) return;
    this.best = find;
    if (this.solve.model.objectives.length === 0) this.ending = 'exhausted';
  }

  /** Whether the solution is here by which the job pruned. If not, the job proves nothing. */
  supports({ restsOn }: Outcome): boolean {
    const held = this.best?.incumbent.objectives;
    return restsOn === undefined || !isBetter(this.solve.model.objectives, restsOn, held);
  }

  /** Counts the outcome of a job, and returns the ids of its children. */
  async settle(job: string, outcome: Outcome): Promise<string[]> {
    const { solve } = this;
    const explorer = this.explorerOf(outcome.explorer);
    this.open.delete(job);
    for (const batch of outcome.batches) await solve.deliver(batch, explorer.id);
    if (outcome.statistics.seconds >= explorer.seconds) {
      explorer.seconds = outcome.statistics.seconds;
      solve.account(explorer.id, outcome.statistics, outcome.bound, outcome.isOutOfRange);
    }
    const parts = `leaves ${outcome.children.length}`;
    solve.trace(
      `worker ${explorer.id} took ${outcome.seconds.toFixed(3)} s for a job, and ${parts}`,
    );
    this.isComplete &&= outcome.isComplete;
    this.exhaustion = outcome.isOutOfRange ? 'goal' : 'exhausted';
    this.ending ??= outcome.isRefuted ? this.exhaustion : outcome.stoppedBy;
    // A job that is repeated may split otherwise, so an id stands for the task and not for its place.
    return outcome.children.map((task: Task, position: number): string => {
      const id = `job-${digestOf(JSON.stringify([job, position, task]))}`;
      this.open.set(id, task);
      return id;
    });
  }

  private explorerOf(name: string): { readonly id: number; seconds: number } {
    const explorer = this.explorers.get(name) ?? { id: this.explorers.size, seconds: 0 };
    this.explorers.set(name, explorer);
    return explorer;
  }
}
