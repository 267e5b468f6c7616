import type { Solution } from '@tutti-cp/concert';
import type { StopCause } from '@tutti-cp/solver';
import type { Incumbent, SharedSearch, Subproblem } from '@tutti-cp/solver/orchestration';
import type { Job } from '../job/job.js';
import type { Clauses } from '../messaging/protocol.js';
import type { Channel } from '../messaging/transport.js';

/** The milliseconds between reports: of clauses or listed solutions, and of mere progress. */
const NEWS_INTERVAL = 10;
const PROGRESS_INTERVAL = 50;
/** The batches that may be waiting to be used. */
const MAX_BATCHES_AHEAD = 4;

/** Gathers what a worker has to tell, and sends it at moments that make a checkpoint. */
export class Outbox {
  finished: number = 0;
  parts: Subproblem[] = [];
  incumbent: Incumbent | undefined = undefined;
  isRefuted: boolean = false;
  stoppedBy: StopCause | undefined = undefined;
  /** True while a report is due but cannot be made. */
  isOverdue: boolean = false;
  private readonly search: SharedSearch;
  private readonly job: Job;
  private readonly channel: Channel;
  private clauses: Clauses = [];
  private solutions: number[][] = [];
  private solutionCount: number = 0;
  private batchesAhead: number = 0;
  private sentAt: number = -Infinity;

  constructor(search: SharedSearch, job: Job, channel: Channel) {
    this.search = search;
    this.job = job;
    this.channel = channel;
  }

  get isAhead(): boolean {
    return this.batchesAhead >= MAX_BATCHES_AHEAD;
  }

  taken(): void {
    this.batchesAhead--;
  }

  exchange(theirs: Clauses): void {
    this.clauses = this.clauses.concat(this.search.exchangeClauses(theirs, this.job.maxGlue));
  }

  addSolution(): void {
    const { search, job } = this;
    // Reading the solution is what checks it.
    const solution = search.solution as Solution;
    const isFirst = this.solutionCount++ === 0;
    if (isFirst || job.mode === 'all' || job.needsValues || search.mayRepeat) {
      this.solutions.push(solution.toArray());
    }
  }

  /** `isIdle` says that the worker has no subproblem that it will go on with. */
  sendIfDue(isIdle: boolean): void {
    const { search, job, parts, solutionCount: count } = this;
    const hasNews = job.exchangesClauses || (job.mode === 'all' && count > 0);
    const isUrgent = isIdle || parts.length > 0 || this.incumbent !== undefined;
    const age = performance.now() - this.sentAt;
    if (!isUrgent && age < (hasNews ? NEWS_INTERVAL : PROGRESS_INTERVAL)) return;

    const hasMoved = !isIdle && (count > 0 || parts.length > 0);
    const remainder = hasMoved ? search.remainder() : undefined;
    // If this worker died after such a report, whoever took over would find solutions again.
    this.isOverdue = hasMoved && job.mode !== 'best' && !search.mayRepeat && !remainder;
    if (this.isOverdue) return;

    if (job.exchangesClauses && this.stoppedBy === undefined) this.exchange([]);
    const { solutions } = this;
    this.channel.send({
      type: 'work',
      finished: this.finished,
      parts,
      remainder,
      batch: count === 0 ? undefined : { count, solutions, mayRepeat: search.mayRepeat },
      incumbent: this.incumbent,
      clauses: this.clauses,
      bound: search.bound,
      isComplete: search.isComplete,
      isOutOfRange: search.isOutOfRange,
      isRefuted: this.isRefuted,
      stoppedBy: this.stoppedBy,
      statistics: search.statistics,
    });
    if (count > 0) this.batchesAhead++;
    this.finished = this.solutionCount = 0;
    this.parts = [];
    this.clauses = [];
    this.solutions = [];
    this.incumbent = undefined;
    this.sentAt = performance.now();
  }
}
