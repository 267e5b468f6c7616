import { randomUUID } from 'node:crypto';
import type { Ending, ParallelSolve } from '@tutti-cp/parallel';
import type { PluginName } from '@tutti-cp/parallel/transport';
import { SolverError } from '@tutti-cp/solver';
import type { Redis } from 'ioredis';
import { EngineLost, Explorer } from '../exploration/explorer.js';
import { addressOf, advised, connect, hasEvicted, ignore, within } from '../redis/connection.js';
import { Ledger, fieldOf } from '../redis/ledger.js';
import { type Definition, type Find, type Outcome, type Terms, RELEASE } from '../redis/records.js';
import { Accounts, digestOf } from './accounts.js';
import { Dispatcher } from './dispatcher.js';
import { openTree } from './opening.js';
import { Vigil } from './vigil.js';

/** How long Redis gets to remove a solve's keys, in milliseconds. */
const ERASE_TIMEOUT = 10_000;
const CLOSE_TIMEOUT = 500;

type Timing = Pick<Terms, 'sliceSeconds' | 'lockSeconds' | 'expirySeconds'>;

/** One coordinator's part in a solve, from connecting to cleaning up. */
export class Session {
  private readonly solve: ParallelSolve;
  private readonly url: string;
  private readonly id: string;
  private readonly timing: Timing;
  private readonly accounts: Accounts;
  private redis: Redis | undefined = undefined;
  private vigil: Vigil | undefined = undefined;
  private explorer: Explorer | undefined = undefined;
  private dispatcher: Dispatcher | undefined = undefined;
  private isOver: boolean = false;
  private resolve: (ending: Ending) => void = ignore;
  private reject: (error: unknown) => void = ignore;

  constructor(solve: ParallelSolve, url: string, id: string, timing: Timing) {
    this.solve = solve;
    this.url = url;
    this.id = id;
    this.timing = timing;
    this.accounts = new Accounts(solve);
  }

  /** Any step may be waiting for Redis, so a stop does not wait for the step. */
  run(): Promise<Ending> {
    return new Promise((resolve: Session['resolve'], reject: Session['reject']): void => {
      this.resolve = resolve;
      this.reject = reject;
      this.solve.signal.addEventListener('abort', (): void => resolve('abort'));
      this.conduct().then(resolve, (error: Error): void => void this.fail(error));
    }).finally((): Promise<void> => this.close());
  }

  private async conduct(): Promise<Ending> {
    const { solve, accounts, id } = this;
    const definition = definitionOf(solve);
    const text = JSON.stringify(definition);
    const redis = (this.redis = await connect(this.url));
    if (this.isOver) redis.disconnect();
    const terms = await fieldOf<Terms>(redis, id, 'terms');
    this.vigil = new Vigil(
      solve,
      redis,
      addressOf(this.url),
      (error: Error): void => void this.fail(error),
    );
    if (terms !== undefined && terms.digest !== digestOf(text)) {
      throw new SolverError(
        `the solve "${id}" has another model, other options or another release`,
      );
    }
    const [ledger, opening] = await (terms === undefined
      ? this.begin(redis, definition, text)
      : this.reattach(new Ledger(redis, id, terms)));
    for (const [step, outcome] of opening.entries()) await accounts.settle(`${step}`, outcome);
    if (this.dispatcher === undefined) return accounts.verdict ?? 'abort';
    this.vigil.ledger = ledger;
    return this.dispatcher.run();
  }

  private async begin(
    redis: Redis,
    definition: Definition,
    text: string,
  ): Promise<[Ledger, Outcome[]]> {
    const { solve, accounts, id, timing } = this;
    const onFind = (find: Find): void => {
      try {
        accounts.improve(find);
        if (accounts.ending !== undefined) this.resolve(accounts.ending);
      } catch (error) {
        this.reject(error);
      }
    };
    const local = { ...definition, problem: solve.problem() };
    const explorer = (this.explorer = new Explorer(solve.transport, local, onFind));
    const fingerprint = await explorer.ready;
    // A search that learns nothing would split no better after a first look.
    const lookSeconds = solve.options.learning === false ? 0 : timing.sliceSeconds;
    const opening = await openTree(explorer, lookSeconds);
    explorer.close();
    const terms = { run: randomUUID(), digest: digestOf(text), fingerprint, ...timing };
    const ledger = new Ledger(redis, id, terms);
    if (this.isOver || opening.at(-1)?.children.length === 0) return [ledger, opening];
    this.dispatcher = new Dispatcher(solve, ledger, accounts, false);
    if (!(await ledger.create(text, opening, definition.objectives, accounts.best))) {
      throw new SolverError(`another coordinator has just begun the solve "${id}"`);
    }
    solve.trace(`the solve "${id}" is queued`);
    return [ledger, opening];
  }

  private async reattach(ledger: Ledger): Promise<[Ledger, Outcome[]]> {
    const { solve, accounts, id } = this;
    this.dispatcher = new Dispatcher(solve, ledger, accounts, true);
    await ledger.attend();
    const opening = await fieldOf<Outcome[]>(ledger.redis, id, 'opening');
    const best = await fieldOf<Find>(ledger.redis, id, 'best');
    if (opening === undefined) throw new SolverError(`the solve "${id}" has just ended`);
    if (best !== undefined) accounts.improve(best);
    solve.trace(`reattached to the solve "${id}"`);
    return [ledger, opening];
  }

  /** Where keys have been evicted, anything may go wrong, and that is the cause to tell. */
  private async fail(error: Error): Promise<void> {
    const { redis } = this;
    const inquiry = async (): Promise<void> => {
      if (redis === undefined || !(await hasEvicted(redis))) return;
      error = new SolverError(
        `Redis at ${addressOf(this.url)} has evicted keys: give it more memory, and maxmemory-policy noeviction`,
        { cause: error },
      );
    };
    await within(CLOSE_TIMEOUT, inquiry());
    this.reject(this.explain(error));
  }

  private explain(error: Error): Error {
    if (error instanceof EngineLost)
      return new SolverError(`the coordinator failed: ${error.message}`);
    if (error.name !== 'ReplyError') return error;
    return new SolverError(`Redis at ${addressOf(this.url)} answers: ${advised(error.message)}`);
  }

  private async close(): Promise<void> {
    const { dispatcher, redis } = this;
    this.isOver = true;
    this.vigil?.close();
    this.explorer?.close();
    if (dispatcher !== undefined) {
      const isErased =
        redis?.status === 'ready' && (await within(ERASE_TIMEOUT, dispatcher.erase()));
      if (!isErased)
        this.solve.warn(
          `the solve "${this.id}" may still be in Redis; end it with "tutti cluster cancel"`,
        );
      await within(CLOSE_TIMEOUT, dispatcher.close());
    }
    redis?.disconnect();
  }
}

function definitionOf(solve: ParallelSolve): Definition {
  const problem = solve.problem();
  return {
    release: RELEASE,
    problem: {
      ...problem,
      plugins: problem.plugins.map(({ name }: PluginName): PluginName => ({ name })),
    },
    job: solve.job({ tree: 0, exchangesClauses: false }),
    objectives: solve.model.objectives.map(
      ({ sense }: Definition['objectives'][number]): Definition['objectives'][number] => ({
        sense,
      }),
    ),
  };
}
