import type { Solution } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Solver, Status, StopCause } from '@tutti-cp/solver';
import {
  type Steps,
  refusal,
  requireNumber,
  requireOptions,
  runSteps,
} from '@tutti-cp/solver/orchestration';
import { inTime } from '../chain/context.js';
import { inSteps } from '../chain/input.js';
import { byObjective } from '../ranking/comparators.js';
import { spin } from '../ranking/draws.js';
import { SESSION_OPTIONS, Session } from '../running/session.js';
import {
  EVOLUTION_OPTIONS,
  type EvolutionOptions,
  type EvolutionResult,
  type GenerationStatistics,
  type OperatorStatistics,
} from './options.js';
import { type Breeder, type Setup, setUp } from './setup.js';

const STAGNATION_LIMIT = 30;
/** After this many generations that change nothing, all members but the best are made anew. */
const BARREN_GENERATIONS = 3;

/** A steady-state memetic search: each offspring is improved and offered to the population at once. */
class Evolution {
  private readonly session: Session;
  private readonly options: EvolutionOptions;
  private readonly setup: Setup;
  private readonly generationLimit: number;
  private readonly stagnationLimit: number;
  private readonly generations: GenerationStatistics[] = [];
  private best: Solution | undefined = undefined;
  /** The generation that found the best, and the last whose offspring the population took in. */
  private recordAt: number = 0;
  private changeAt: number = 0;
  private offspring: number = 0;
  private accepted: number = 0;

  constructor(session: Session, options: EvolutionOptions) {
    const { solver } = session;
    const { timeLimitSeconds = Infinity, generationLimit = Infinity, target } = options;
    const isEndless = timeLimitSeconds === Infinity && generationLimit === Infinity;
    const { stagnationLimit = isEndless ? STAGNATION_LIMIT : Infinity } = options;
    this.session = session;
    if (target !== undefined && !(Number.isFinite(target) && solver.model.objectives.length > 0)) {
      throw refusal('target', 'a number, for a model with an objective', target);
    }
    this.options = options;
    this.generationLimit = requireNumber('generationLimit', generationLimit);
    this.stagnationLimit = requireNumber('stagnationLimit', stagnationLimit);
    this.setup = setUp(this.session, options);
  }

  *run(): Steps<EvolutionResult> {
    const { population, initializer } = this.setup;
    const { hint } = this.options;
    if (population.best !== undefined) this.record(population.best);
    else if (hint === undefined) yield* this.breed(initializer);
    if (this.best === undefined) {
      // Unlike an operator, a complete search finds a solution however rare, or shows there is none.
      const first = yield* this.session.search({ solutionLimit: 1, hint, methods: [] });
      if (first.solution === undefined) return this.result(first.status, first.stoppedBy);
      this.admit(first.solution);
      yield* this.develop(first.solution);
    }
    while (!this.isDone && this.stopCause() === undefined) yield* this.generation();
    if (!this.isDone) return this.result('feasible', this.stopCause());
    return this.result(this.best?.objective === undefined ? 'feasible' : 'optimal', undefined);
  }

  /** Whether there is a proof that nothing is better. */
  private get isDone(): boolean {
    const { best, session } = this;
    const { objectives } = session.solver.model;
    if (best === undefined || this.setup.population.comparator !== byObjective) return false;
    if (session.optimum !== undefined && byObjective(best, session.optimum) <= 0) return true;
    return objectives.length === 0 || (objectives.length === 1 && best.objective === session.bound);
  }

  private stopCause(): StopCause | undefined {
    const { target } = this.options;
    const finished = this.generations.length - 1;
    if (target !== undefined) {
      const excess = (this.best?.objective as number) - target;
      const { sense } = this.session.solver.model.objectives[0];
      if (sense === 'minimize' ? excess <= 0 : excess >= 0) return 'target';
    }
    if (finished >= this.generationLimit) return 'generations';
    return finished - this.recordAt >= this.stagnationLimit
      ? 'stagnation'
      : this.session.interruption;
  }

  private *generation(): Steps<void> {
    const { population, initializer, breeders } = this.setup;
    const generation = this.generations.length;
    const isStale = generation - this.changeAt > BARREN_GENERATIONS;
    const isFresh = generation === 0 || isStale;
    if (isStale) population.keepBest(1);
    const births = population.capacity - (isFresh ? population.pool.size : 0);
    for (let born = 0; born < births && !this.isDone && this.stopCause() === undefined; born++) {
      yield;
      if (isFresh && (yield* this.breed(initializer))) continue;
      if (yield* this.breed(breeders[spin(breeders.map(promiseOf), this.session.random)])) continue;
      // Where solutions are so rare that repair fails, improving a member still makes progress.
      yield* this.develop(
        population.pool.at(this.session.random.below(population.pool.size)) as Solution,
      );
    }
    if (isFresh) population.calibrate();
    if (isFresh || this.accepted > 0) this.changeAt = generation;

    const { offspring, accepted, session } = this;
    const statistics = {
      generation,
      seconds: session.seconds,
      offspring,
      accepted,
      ...population.describe(),
    };
    this.offspring = this.accepted = 0;
    this.generations.push(statistics);
    this.options.onGeneration?.(statistics, population.pool);
    yield;
  }

  /** Returns whether there was any offspring. */
  private *breed({ stage, tally }: Breeder): Steps<boolean> {
    const { best, accepted, session } = this;
    const startedAt = session.seconds;
    const children = (yield* inTime(inSteps(stage, 1))) ?? [];
    for (const child of children) yield* this.develop(child);
    this.offspring += children.length;
    tally.calls++;
    tally.offspring += children.length;
    tally.accepted += this.accepted - accepted;
    tally.records += Number(this.best !== best);
    tally.seconds += session.seconds - startedAt;
    return children.length > 0;
  }

  private *develop(solution: Solution): Steps {
    const improved = yield* inTime(this.setup.improve(solution));
    for (const each of improved ?? [solution]) this.accepted += Number(this.admit(each));
  }

  private admit(solution: Solution): boolean {
    const { population } = this.setup;
    if (!population.offer(solution)) return false;
    if (this.best === undefined || population.comparator(solution, this.best) < 0)
      this.record(solution);
    return true;
  }

  private record(solution: Solution): void {
    const { bound, seconds } = this.session;
    this.best = solution;
    this.recordAt = this.generations.length;
    this.options.onSolution?.(solution, { bound, seconds });
  }

  private result(status: Status, stoppedBy: StopCause | undefined): EvolutionResult {
    const { best: solution, generations } = this;
    const { population, initializer, breeders } = this.setup;
    const { bound, statistics } = this.session;
    return {
      status,
      ...(solution && { solution }),
      ...(solution?.objective !== undefined && { objective: solution.objective }),
      ...(bound !== undefined && { bound }),
      ...(stoppedBy && { stoppedBy }),
      population: population.pool.sort(population.comparator),
      generations,
      operators: [initializer, ...breeders].map(({ tally }: Breeder): OperatorStatistics => tally),
      statistics,
    };
  }
}

/** The estimated chance that the operator's next offspring is taken in. */
function promiseOf({ tally }: Breeder): number {
  return (tally.accepted + 1) / (tally.calls + 2);
}

function begin(solver: Solver, options: EvolutionOptions): Session {
  return new Session(
    solver,
    requireOptions('evolve', options, [...SESSION_OPTIONS, ...EVOLUTION_OPTIONS]),
  );
}

function* stepsOf(session: Session, options: EvolutionOptions): Steps<EvolutionResult> {
  // The operators will ask for a tour's distances, and cannot pause while those are worked out.
  const distances = structureOf(session.solver.model).tours.at(0)?.distances();
  while (session.interruption === undefined && distances?.next().done === false) yield;
  return yield* new Evolution(session, options).run();
}

/** Runs a whole evolutionary search on the solver's model. */
export function evolve(solver: Solver, options: EvolutionOptions = {}): EvolutionResult {
  return runSteps(stepsOf(begin(solver, options), options));
}

/** As `evolve`, but keeps the event loop alive. */
export async function evolveAsync(
  solver: Solver,
  options: EvolutionOptions = {},
): Promise<EvolutionResult> {
  const session = begin(solver, options);
  return session.runAsync(stepsOf(session, options));
}
