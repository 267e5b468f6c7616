import { SolverError } from '@tutti-cp/solver';
import type { Incumbent } from '@tutti-cp/solver/orchestration';
import type { Allowance } from '../open-nodes/open-nodes.js';
import type { Ending, ParallelSolve, Role } from '../strategies/strategy.js';
import { type Order, type Report, type WorkReport, errorOf } from '../messaging/protocol.js';
import type { Seat } from './seat.js';
import { Tree } from './tree.js';

/** Runs workers until a tree is done, and passes on what they find. */
export class Team {
  /** The first worker that found what it was looking for, or that there is nothing better. */
  firstToFinish: number | undefined = undefined;
  private readonly solve: ParallelSolve;
  private readonly seats: readonly Seat[];
  /** The tree of each worker. */
  private readonly trees: readonly Tree[];
  /** `tree`: until a proof. `first`, `all`: until that many workers have finished. */
  readonly until: 'tree' | 'first' | 'all';
  private readonly ready: Set<number> = new Set();
  private fingerprint: string | undefined = undefined;
  private incumbent: Incumbent | undefined = undefined;
  private hasProof: boolean = false;
  private isOver: boolean = false;
  private resolve: (ending: Ending) => void = (): void => {};
  private reject: (error: unknown) => void = (): void => {};

  constructor(
    solve: ParallelSolve,
    seats: readonly Seat[],
    roles: readonly Role[],
    until: Team['until'],
    allowance: Allowance | undefined,
  ) {
    const send = (worker: number, order: Order): void => seats[worker].send(order);
    const trees = new Map<number, Tree>();
    for (const { tree } of roles) if (!trees.has(tree)) trees.set(tree, new Tree(send, allowance));
    this.solve = solve;
    this.seats = seats;
    this.trees = roles.map(({ tree }: Role): Tree => trees.get(tree) as Tree);
    this.until = until;
  }

  run(): Promise<Ending> {
    const { solve } = this;
    return new Promise((resolve: Team['resolve'], reject: Team['reject']): void => {
      this.resolve = resolve;
      this.reject = reject;
      solve.signal.addEventListener('abort', (): void => this.end('abort'));
      if (solve.signal.aborted) return this.end('abort');
      const problem = solve.problem();
      for (const [worker, seat] of this.seats.entries()) {
        seat.start(problem, {
          onReport: (report: Report): void => this.guard((): void => this.hear(worker, report)),
          onLoss: (cause: Error): void => this.guard((): void => this.lose(worker, cause)),
        });
      }
    });
  }

  private guard(action: () => void): void {
    try {
      if (!this.isOver) action();
    } catch (error) {
      this.isOver = true;
      this.reject(error);
    }
  }

  private end(ending: Ending): void {
    this.isOver = true;
    this.resolve(ending);
  }

  private hear(worker: number, report: Report): void {
    if (report.type === 'failed') {
      this.seats[worker].member.close();
      throw errorOf(report);
    }
    if (!this.seats[worker].isActive) return;
    if (report.type === 'ready') this.welcome(worker, report.fingerprint);
    if (report.type === 'work') this.record(worker, report);
  }

  private welcome(worker: number, fingerprint: string): void {
    if ((this.fingerprint ??= fingerprint) !== fingerprint) {
      throw new SolverError('two workers extracted the model differently: an extractor is random');
    }
    this.solve.trace(
      `worker ${worker} ${this.seats[worker].isExtracting ? 'has extracted the model' : 'still has the model'}`,
    );
    this.ready.add(worker);
    if (this.incumbent !== undefined && this.solve.model.objectives.length > 0) {
      this.seats[worker].send({ type: 'incumbent', incumbent: this.incumbent });
    }
    this.trees[worker].join(worker);
    this.trees[worker].balance();
  }

  private record(worker: number, report: WorkReport): void {
    const { solve } = this;
    const { incumbent, batch, parts, stoppedBy } = report;
    const tree = this.trees[worker];
    // A worker that stops short cannot say what is left, so its last report does not count.
    if (stoppedBy === 'memory') return this.lose(worker, new Error('its engine is out of memory'));
    if (incumbent !== undefined && solve.improve(incumbent, worker)) this.spread(worker, incumbent);
    if (batch !== undefined) {
      const taken = (): void => void (this.isOver || this.seats[worker].send({ type: 'taken' }));
      void solve.deliver(batch, worker).then(taken);
    }
    this.relay(worker, report);
    tree.record(worker, report);
    if (parts.length > 0) solve.trace(`worker ${worker} gives away ${parts.length} open nodes`);
    const isSatisfied = incumbent !== undefined && solve.model.objectives.length === 0;
    if (!isSatisfied && tree.isDone && tree.isComplete && report.isOutOfRange) this.end('goal');
    else if (isSatisfied || tree.isDone) this.finish(worker, isSatisfied || tree.isComplete);
    else if (stoppedBy !== undefined) this.end(stoppedBy);
    else tree.balance();
    solve.account(worker, report.statistics, report.bound, report.isOutOfRange);
  }

  private spread(finder: number, incumbent: Incumbent): void {
    this.incumbent = incumbent;
    if (this.solve.model.objectives.length === 0) return;
    for (const worker of this.ready) {
      if (worker !== finder) this.seats[worker].send({ type: 'incumbent', incumbent });
    }
  }

  private relay(sender: number, { clauses }: WorkReport): void {
    if (clauses.length === 0) return;
    for (const worker of this.ready) {
      const seat = this.seats[worker];
      if (worker !== sender && seat.job.exchangesClauses) seat.send({ type: 'clauses', clauses });
    }
  }

  /** The worker's tree is done. A goal that has run out with nothing to show ends no one else's search. */
  private finish(worker: number, isProof: boolean): void {
    this.solve.trace(`worker ${worker} has finished`);
    for (const [other, seat] of this.seats.entries()) {
      if (this.trees[other] === this.trees[worker]) seat.isActive = false;
    }
    this.hasProof ||= isProof;
    const hasSucceeded = isProof || this.incumbent !== undefined;
    if (hasSucceeded) this.firstToFinish ??= worker;
    const isEnough = { tree: isProof, first: hasSucceeded, all: false }[this.until];
    if (isEnough || !this.isAnyoneActive) this.end(this.hasProof ? 'exhausted' : 'goal');
  }

  private lose(worker: number, cause: Error): void {
    const seat = this.seats[worker];
    if (!seat.isActive) return;
    seat.isActive = false;
    seat.member.close();
    const loss = `worker ${worker} was lost (${cause.message})`;
    if (this.until === 'all') throw new SolverError(`${loss} before its goal was done`, { cause });
    if (!this.isAnyoneActive) throw new SolverError(`${loss}, and none is left`, { cause });
    this.solve.warn(`${loss}; the others go on`);
    this.trees[worker].leave(worker);
    this.trees[worker].balance();
  }

  private get isAnyoneActive(): boolean {
    return this.seats.some(({ isActive }: Seat): boolean => isActive);
  }
}
