import {
  type Constraint,
  type IntExpr,
  type Model,
  type Operand,
  modelToJson,
  variablesOf,
} from '@tutti-cp/concert';
import { type FilterLevel, Goal, type Plugin, type Registry } from '@tutti-cp/solver';
import { pairsOf } from '@tutti-cp/solver/orchestration';
import type { Job, SolveMode, PluginName, Problem } from '../job/job.js';
import { Packer } from '../job/packer.js';
import type { ParallelOptions } from '../options.js';
import type { Role } from '../strategies/strategy.js';
import { projectsOnExpressions } from './findings.js';

/** The options that the coordinator sees to itself. */
const KEPT_BACK = {
  timeLimitSeconds: undefined,
  solutionLimit: undefined,
  absoluteGap: undefined,
  relativeGap: undefined,
  signal: undefined,
  strategy: undefined,
  onSolution: undefined,
  onProgress: undefined,
};

/** One revision of a model, made ready for workers. Those that have had it need not get it again. */
export class Shipment {
  readonly revision: number;
  private readonly model: Model;
  private readonly plugins: readonly Plugin[];
  private readonly levels: ReadonlyMap<Constraint | string, FilterLevel>;
  private readonly packer: Packer;
  private packed: Problem | undefined = undefined;

  constructor(
    model: Model,
    registry: Registry,
    plugins: readonly Plugin[],
    levels: ReadonlyMap<Constraint | string, FilterLevel>,
  ) {
    this.revision = model.revision;
    this.model = model;
    this.plugins = [...new Set(plugins)];
    this.levels = new Map(levels);
    this.packer = new Packer(model, registry);
  }

  get problem(): Problem {
    return (this.packed ??= {
      model: JSON.stringify(modelToJson(this.model)),
      plugins: this.plugins.map(({ name, module }: Plugin): PluginName => ({ name, module })),
      filterLevels: this.packer.pack([...this.levels]),
    });
  }

  job(mode: SolveMode, given: ParallelOptions, role: Role): Job {
    const options = { ...given, ...role.options };
    const { goal, hint, distinctOver, check, learning } = options;
    const isExpression = (operand: Operand): operand is IntExpr => typeof operand !== 'number';
    const needsValues = projectsOnExpressions(given);
    return {
      mode,
      options: this.packer.pack({
        ...options,
        ...KEPT_BACK,
        goal: goal && Goal.of(goal),
        hint: hint && pairsOf(hint),
        distinctOver: needsValues
          ? variablesOf(distinctOver?.filter(isExpression) ?? [])
          : distinctOver,
        // Of the improving solutions, the coordinator checks those that the caller gets to see.
        check: mode !== 'best' && check !== false,
      }),
      needsValues,
      exchangesClauses: role.exchangesClauses !== false && learning !== false,
    };
  }
}
