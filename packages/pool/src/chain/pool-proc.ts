import { Solution } from '@tutti-cp/concert';
import { SolverError } from '@tutti-cp/solver';
import type { Steps } from '@tutti-cp/solver/orchestration';
import { refusal, requireWhole } from '@tutti-cp/solver/orchestration';
import type { SolutionPool } from '../pool/solution-pool.js';
import type { ProcessorContext } from './context.js';
import { Handle } from './handle.js';
import { ATTEMPTS, Input, type Stage, inSteps, pausable } from './input.js';

/** What a processor does. */
export interface ProcessorDefinition {
  readonly displayName: string;
  /** Called once each time that a chain is executed. */
  start(input: Input, context: ProcessorContext): Stage;
}

/** The pools that each execution has reached. One pool may stand at several places of a chain. */
const reached = new WeakMap<ProcessorContext, Set<SolutionPool>>();

/** The first batch of an execution replaces the members, and the later ones join it. */
function record(pool: SolutionPool, batch: readonly Solution[], context: ProcessorContext): void {
  const pools = reached.get(context) ?? new Set<SolutionPool>();
  if (pools.has(pool)) for (const solution of batch) pool.add(solution);
  else pool.setContents(batch);
  reached.set(context, pools.add(pool));
}

/** A source at the head of a chain, and a recorder anywhere else. */
function definitionOf(pool: SolutionPool): ProcessorDefinition {
  return {
    displayName: pool.getName() === '' ? 'pool' : `pool ${pool.getName()}`,
    start(input: Input, context: ProcessorContext): Stage {
      if (pool.model !== context.solver.model)
        throw new SolverError(`"${pool}" is for another model`);
      return (wanted: number | undefined): Solution[] => {
        if (!input.isConnected) return pool.toArray();
        const arrived = input.batch(wanted);
        record(pool, arrived, context);
        return arrived;
      };
    },
  };
}

/** A step in a chain through which solutions flow. Nothing happens until the chain is executed. */
export class PoolProc extends Handle {
  private readonly definition: ProcessorDefinition;

  constructor(source: SolutionPool | ProcessorDefinition) {
    super();
    if (source instanceof Handle && 'setContents' in source) this.definition = definitionOf(source);
    else if (typeof source?.start === 'function') this.definition = source;
    else throw refusal('a processor', 'made from a pool, or an object with "start"', source);
  }

  /** The processor itself, or that of a pool. */
  static of(source: PoolProc | SolutionPool): PoolProc {
    return source instanceof PoolProc ? source.live() : new PoolProc(source);
  }

  getDisplayName(): string {
    return this.live().definition.displayName;
  }

  /** The chain in which `next` gets what this gives. */
  pipe(next: PoolProc | SolutionPool): PoolProc {
    const second = PoolProc.of(next);
    return new PoolProc({
      displayName: `${this.live()} >> ${second}`,
      start: (input: Input, context: ProcessorContext): Stage =>
        second.connect(new Input(this, this.connect(input, context)), context),
    });
  }

  /** Reruns this until it has given `count` solutions. `attempts` failures in a row are an error. */
  take(count: number, attempts: number = ATTEMPTS): PoolProc {
    requireWhole('take: count', count, 0);
    requireWhole('take: attempts', attempts, 1);
    return new PoolProc({
      displayName: `take(${this.live()}, ${count})`,
      start: (input: Input, context: ProcessorContext): Stage => {
        const stage = this.connect(input, context);
        return (): Solution[] => new Input(this, stage, attempts).take(count);
      },
    });
  }

  /** Starts it on an input. This is for processors that are made of others. */
  connect(input: Input, context: ProcessorContext): Stage {
    const stage = this.live().definition.start(
      input.isConnected ? input : new Input(this),
      context,
    );
    const isOwn = (each: unknown): boolean =>
      each instanceof Solution && each.model === context.solver.model;
    const name = `the output of "${this}"`;
    return pausable(function* (wanted: number | undefined): Steps<readonly Solution[]> {
      const output = yield* inSteps(stage, wanted);
      if (Array.isArray(output) && output.every(isOwn)) return output;
      throw refusal(name, "an array of the model's solutions", output);
    });
  }
}
