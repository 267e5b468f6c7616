/** Processors that move solutions about, and make none. */
import type { Solution } from '@tutti-cp/concert';
import { type Random, SolverError } from '@tutti-cp/solver';
import { refusal, requireOptions } from '@tutti-cp/solver/orchestration';
import { requireFunction, requireIndex } from '../arguments.js';
import type { ProcessorContext } from '../chain/context.js';
import type { Input, Stage } from '../chain/input.js';
import { PoolProc } from '../chain/pool-proc.js';
import { SolutionPool } from '../pool/solution-pool.js';
import { type Selector, draw, spin } from '../ranking/draws.js';
import { worst } from '../ranking/selectors.js';

/** The options of `selectSolutions`. */
export interface SelectOptions {
  /** False to let one run give a candidate more than once. */
  readonly distinct?: boolean;
}

/** Selects among its input as many solutions as are wanted, or else one. */
export function selectSolutions(selector: Selector, options: SelectOptions = {}): PoolProc {
  requireFunction('selectSolutions: selector', selector);
  const { distinct = true } = requireOptions('selectSolutions', options, ['distinct']);
  const processor: PoolProc = new PoolProc({
    displayName: 'select',
    start(input: Input, { random }: ProcessorContext): Stage {
      return (wanted: number = 1): Solution[] => {
        const candidates = input.batch();
        if (!distinct || candidates.length === 0 || wanted <= candidates.length) {
          return draw(candidates, wanted, selector, random, distinct);
        }
        throw new SolverError(
          `the processor "${processor}" cannot give ${wanted} distinct solutions of ${candidates.length}`,
        );
      };
    },
  });
  return processor;
}

/**
 * For n inputs, takes n selected members out of the target, gives those, and puts the inputs in.
 * The default selector takes the worst. An input that a unique target would refuse displaces none.
 */
export function replaceSolutions(target: SolutionPool, selector?: Selector): PoolProc {
  if (!(target instanceof SolutionPool))
    throw refusal('replaceSolutions: target', 'a pool', target);
  const choose = requireFunction(
    'replaceSolutions: selector',
    selector ?? worst(target.comparator),
  );
  return new PoolProc({
    displayName: `replace in ${target}`,
    start(input: Input, { random }: ProcessorContext): Stage {
      return (wanted: number | undefined): Solution[] => {
        const room = Math.max(1, target.size);
        const inputs = wanted === undefined ? input.batch() : input.take(Math.min(wanted, room));
        const arrived = target.admissible(inputs);
        const count = Math.min(arrived.length, target.size);
        const leaving = draw(target.toArray(), count, choose, random);
        for (const solution of leaving) target.remove(solution);
        for (const solution of arrived) target.add(solution);
        return leaving;
      };
    },
  });
}

/** Drops the solutions that pass the test, by default all, and gives the others. */
export function discardSolutions(
  test: (solution: Solution) => boolean = (): boolean => true,
): PoolProc {
  requireFunction('discardSolutions: test', test);
  return new PoolProc({
    displayName: 'discard',
    start(input: Input): Stage {
      return (wanted: number | undefined): Solution[] =>
        input.batch(wanted).filter((each: Solution): boolean => !test(each));
    },
  });
}

/** Gives the index of the processor to run. */
export type ProcessorChoice = (processors: readonly PoolProc[], random: Random) => number;

/** Runs one of the processors each time: at random, by weights, or as a function says. */
export function chooseProcessor(
  among: readonly (PoolProc | SolutionPool)[],
  choice?: readonly number[] | ProcessorChoice,
): PoolProc {
  if (!Array.isArray(among) || among.length === 0) {
    throw refusal('chooseProcessor: the first argument', 'an array of processors', among);
  }
  const processors = among.map(PoolProc.of);
  const rule = choice ?? processors.map((): number => 1);
  if (typeof rule !== 'function' && rule.length !== processors.length) {
    throw refusal('chooseProcessor: choice', `a function or ${processors.length} weights`, rule);
  }
  return new PoolProc({
    displayName: `choose(${processors.join(', ')})`,
    start(input: Input, context: ProcessorContext): Stage {
      const { random } = context;
      const stages = processors.map((each: PoolProc): Stage => each.connect(input, context));
      return (wanted: number | undefined): readonly Solution[] => {
        const index = typeof rule === 'function' ? rule(processors, random) : spin(rule, random);
        return stages[requireIndex('the choice of a processor', index, stages.length)](wanted);
      };
    },
  });
}
