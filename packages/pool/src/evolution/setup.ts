/** Turns the options of a search into its parts. */
import { IntExpr, type Operand, type Solution } from '@tutti-cp/concert';
import { Goal, SolverError } from '@tutti-cp/solver';
import { type Steps, decisionsOf, refusal, requireWhole } from '@tutti-cp/solver/orchestration';
import { requireFunction } from '../arguments.js';
import { Input, type Stage, inSteps } from '../chain/input.js';
import { PoolProc } from '../chain/pool-proc.js';
import { OperatorFactory } from '../operators/factory.js';
import { SolutionPool } from '../pool/solution-pool.js';
import { byObjective } from '../ranking/comparators.js';
import { draw } from '../ranking/draws.js';
import { processorNamed, selectorNamed } from '../registration.js';
import type { Session } from '../running/session.js';
import type { EvolutionOptions, OperatorStatistics, ProcessorOption } from './options.js';
import { Population } from './population.js';

const POPULATION_SIZE = 12;
const OPERATORS = {
  tour: ['edgeCrossover', 'edgeMutation'],
  schedule: ['orderCrossover', 'orderMutation'],
  plain: ['uniformCrossover', 'twoPointCrossover', 'mutate', 'relax'],
} as const;

/** An operator that draws its parents from the population, and how it has done. */
export interface Breeder {
  readonly stage: Stage;
  readonly tally: { -readonly [Key in keyof OperatorStatistics]: OperatorStatistics[Key] };
}

export interface Setup {
  readonly population: Population;
  readonly initializer: Breeder;
  readonly breeders: readonly Breeder[];
  improve(solution: Solution): Steps<readonly Solution[]>;
}

function genesOf({ variables, goal }: EvolutionOptions): readonly IntExpr[] | undefined {
  if (variables !== undefined || goal === undefined) return variables;
  const genes = [...new Set(decisionsOf(Goal.of(goal)))].filter(
    (each: Operand): each is IntExpr => each instanceof IntExpr && each.model !== undefined,
  );
  return genes.length > 0 ? genes : undefined;
}

function populationOf(factory: OperatorFactory, options: EvolutionOptions): Population {
  const { model } = factory;
  const { population: pool = new SolutionPool(model, { comparator: options.comparator }) } =
    options;
  if (!(pool instanceof SolutionPool)) throw refusal('population', 'a SolutionPool', pool);
  if (pool.model !== model) throw new SolverError('the population is for another model');
  const { comparator = pool.comparator, distance = factory.distance } = options;
  const size = options.populationSize ?? Math.max(POPULATION_SIZE, pool.size);
  requireFunction('comparator', comparator);
  requireFunction('distance.between', distance?.between);
  return new Population(pool, requireWhole('populationSize', size, 1), comparator, distance);
}

export function setUp(session: Session, options: EvolutionOptions): Setup {
  const { solver, random } = session;
  const { failuresPerSearch, selector = 'tournament', initializer = 'randomize' } = options;
  const factory = new OperatorFactory(solver.model, {
    variables: genesOf(options),
    failuresPerSearch,
  });
  const { operators = OPERATORS[factory.structure ?? 'plain'] } = options;
  if (!Array.isArray(operators) || operators.length === 0) {
    throw refusal('operators', 'an array of at least one processor or name', operators);
  }
  const population = populationOf(factory, options);
  const { pool, comparator } = population;
  const select =
    typeof selector === 'string'
      ? selectorNamed(solver, selector, comparator)
      : requireFunction('selector', selector);
  const resolve = (option: ProcessorOption): PoolProc =>
    typeof option === 'string' ? processorNamed(solver, option, factory) : PoolProc.of(option);
  const parents: Stage = (wanted: number | undefined): Solution[] =>
    wanted === undefined ? pool.toArray() : draw(pool.toArray(), wanted, select, random);
  const enlist = (option: ProcessorOption, supply: Stage | undefined): Breeder => {
    const processor = resolve(option);
    return {
      stage: processor.connect(new Input(pool, supply), session),
      tally: { name: `${processor}`, calls: 0, offspring: 0, accepted: 0, records: 0, seconds: 0 },
    };
  };

  const { improve = comparator === byObjective && 'polish' } = options;
  let current: Solution;
  const improver = improve === false ? undefined : enlist(improve, (): Solution[] => [current]);
  return {
    population,
    initializer: enlist(initializer, undefined),
    breeders: operators.map((option: ProcessorOption): Breeder => enlist(option, parents)),
    *improve(solution: Solution): Steps<readonly Solution[]> {
      current = solution;
      return improver === undefined ? [solution] : yield* inSteps(improver.stage, 1);
    },
  };
}
