import { SolverError, type Statistics } from '@tutti-cp/solver';
import type { Job } from '../job/job.js';
import type { NodeFiles } from '../open-nodes/node-files.js';
import type { NodeFileOptions } from '../options.js';
import type { Ending, ParallelSolve, Role } from '../strategies/strategy.js';
import type { Member } from './member.js';
import type { Reserve } from './reserve.js';
import { Seat } from './seat.js';
import { Team } from './team.js';

/** The share of `maxSize` for the nodes that are still with the workers, or on their way. */
const WORKERS_SHARE = 0.5;

/** The limit on exchanged clauses for two workers. Each gets all the others', so it falls as they double. */
const MAX_GLUE = 6;
const MIN_GLUE = 2;

/** A solver's workers. It hires them for each solve, and gives them back afterwards. */
export class Crew {
  /** The first worker of the last solve to finish. */
  firstToFinish: number | undefined = undefined;
  private readonly reserve: Reserve;
  private readonly nodeFiles: NodeFileOptions | undefined;
  private readonly owner: object;
  private members: readonly Member[] = [];

  constructor(reserve: Reserve, owner: object, nodeFiles: NodeFileOptions | undefined) {
    this.reserve = reserve;
    this.owner = owner;
    this.nodeFiles = nodeFiles;
  }

  /** Has the next solve use the given worker of the last one, if that is still there. */
  choose(worker: number): void {
    this.reserve.bringForward(this.members[worker]);
  }

  async run(solve: ParallelSolve, roles: readonly Role[], until: Team['until']): Promise<Ending> {
    requireSound(solve, roles);
    const jobs = roles.map((role: Role): Job => this.jobOf(solve, role, roles.length));
    const { nodeFiles } = this;
    const files =
      nodeFiles && new (await import('../open-nodes/node-files.js')).NodeFiles(nodeFiles);
    const seats = jobs.map((job: Job): Seat => new Seat(this.reserve.take(this.owner), job));
    this.members = seats.map(({ member }: Seat): Member => member);
    try {
      const treeCount = new Set(roles.map(({ tree }: Role): number => tree)).size;
      const allowance = nodeFiles && {
        bytes: ((1 - WORKERS_SHARE) * nodeFiles.maxSize) / treeCount,
        buffers: files as NodeFiles,
        trace: (line: string): void => solve.trace(line),
      };
      const team = new Team(solve, seats, roles, until, allowance);
      // Threads start while the model is being written out, if they get to start first.
      await Promise.all(this.members.map(({ launch }: Member): Promise<void> => launch));
      const ending = await team.run();
      this.firstToFinish = team.firstToFinish;
      return ending;
    } finally {
      const stopped = Promise.all(
        seats.map((seat: Seat): Promise<Statistics | undefined> => seat.stop()),
      );
      files?.close();
      const statistics = await stopped;
      for (const member of this.members) this.reserve.put(member);
      for (const [worker, last] of statistics.entries()) if (last) solve.account(worker, last);
    }
  }

  private jobOf(solve: ParallelSolve, role: Role, workers: number): Job {
    const job = {
      ...solve.job({ ...role, exchangesClauses: workers > 1 && role.exchangesClauses }),
      maxGlue: Math.max(MIN_GLUE, MAX_GLUE + 1 - Math.ceil(Math.log2(workers))),
    };
    const { order = 'depthFirst' } = { ...solve.options, ...role.options };
    // Depth-first search has no more open nodes than its path is long.
    if (this.nodeFiles === undefined || order === 'depthFirst') return job;
    return { ...job, nodeBytes: (WORKERS_SHARE * this.nodeFiles.maxSize) / workers };
  }
}

/** A strategy's mistake must not become a wrong answer. */
function requireSound({ mode, options, workers }: ParallelSolve, roles: readonly Role[]): void {
  if (roles.length === 0 || roles.length > workers) {
    throw new SolverError(`runTeam: expected 1 to ${workers} roles, but got ${roles.length}`);
  }
  for (const role of roles) {
    if (mode !== 'best' && role.tree !== roles[0].tree) {
      throw new SolverError('runTeam: to enumerate, all workers must share one tree');
    }
    const first = roles.find(({ tree }: Role): boolean => tree === role.tree);
    const own = { ...options, ...role.options };
    const other = { ...options, ...first?.options };
    if (own.goal !== other.goal || own.order !== other.order) {
      throw new SolverError('runTeam: workers that share a tree need the same goal and order');
    }
  }
}
