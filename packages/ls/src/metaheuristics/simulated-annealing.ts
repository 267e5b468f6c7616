import { Random, type SolverContext } from '@tutti-cp/solver';
import { requireNumber, requireOptions, requireWhole } from '@tutti-cp/solver/orchestration';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { CostFilter } from './cost-filter.js';

/** The options of `SimulatedAnnealing`. */
export interface AnnealingOptions {
  /** The first temperature. The default is a fifth of the first cost for each decision variable. */
  readonly temperature?: number;
  /** The factor on the temperature with each move. The default is 0.995. */
  readonly cooling?: number;
  /** The factor when no move is accepted. The default is 2. */
  readonly reheating?: number;
  readonly seed?: number;
}

/** Below this nothing worse is accepted anyway, and reheating would take long. */
const MIN_TEMPERATURE = 1e-3;

/**
 * Simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220, 1983): a move that is worse by d
 * passes with probability exp(-d / T). Use it with the selector `first` and a random order.
 */
export class SimulatedAnnealing extends CostFilter {
  /** `NaN` until the first move, if none was given. */
  temperature: number;
  private readonly firstTemperature: number;
  private readonly cooling: number;
  private readonly reheating: number;
  private readonly seed: number;
  private random: Random;
  /** Drawn once for each move, so that the check and the tests of a neighbour agree. */
  private tolerance: number = 0;

  constructor(options: AnnealingOptions = {}) {
    super();
    requireOptions('SimulatedAnnealing', options, ['temperature', 'cooling', 'reheating', 'seed']);
    const { temperature, cooling = 0.995, reheating = 2, seed = 0 } = options;
    this.firstTemperature =
      temperature === undefined ? NaN : requireNumber('temperature', temperature);
    this.temperature = this.firstTemperature;
    this.cooling = requireNumber('cooling', cooling, 0, 1);
    this.reheating = requireNumber('reheating', reheating, 1);
    this.seed = requireWhole('seed', seed);
    this.random = new Random(seed);
  }

  override start(solver: SolverContext, solution: WorkingSolution): boolean {
    if (Number.isNaN(this.temperature)) {
      this.temperature = Math.max(1, Math.abs(solution.cost) / (5 * solution.variables.length + 1));
    }
    this.tolerance = -this.temperature * Math.log(1 - this.random.fraction());
    return super.start(solver, solution);
  }

  override notify(_solver: SolverContext, _delta?: SolutionDelta): void {
    this.temperature *= this.cooling;
  }

  /** Reheats. It ends the search only if the temperature has grown beyond any cost. */
  override complete(): boolean {
    this.temperature = Math.max(MIN_TEMPERATURE, this.temperature * this.reheating);
    return this.temperature > Number.MAX_SAFE_INTEGER;
  }

  override reset(): void {
    super.reset();
    this.temperature = this.firstTemperature;
    this.random = new Random(this.seed);
  }

  /** @internal */
  protected override mostAccepted(): number {
    return this.tolerance;
  }

  /** @internal */
  protected accepts(cost: number): boolean {
    return cost <= this.solution.cost + this.tolerance;
  }
}
