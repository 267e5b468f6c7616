import {
  type Constraint,
  type IntExpr,
  type Kind,
  Model,
  ModelError,
  Solution,
  isVariable,
  modelFromJson,
  modelToJson,
  optionsCheck,
  postOrder,
  scalarProduct,
} from '@tutti-cp/concert';
import { groupBy } from '@tutti-cp/concert/structure';
import type { Plugin, Status } from '@tutti-cp/solver';
import { Solver } from './solver.js';

export interface ConcessionOptions {
  /** What it costs to give up the constraints of a name; by default 1. With `Infinity` they stay. */
  readonly weights?: Readonly<Record<string, number>>;
  readonly timeLimitSeconds?: number;
  readonly plugins?: readonly Plugin[];
}

export interface Concession {
  /** `optimal` if nothing cheaper will do; `infeasible` if the constraints that must stay have no solution. */
  readonly status: Status;
  readonly names: readonly string[];
  readonly constraints: readonly Constraint[];
  readonly cost: number;
  /** It satisfies all the other constraints. */
  readonly solution?: Solution;
}

const requireOptions = optionsCheck(ModelError);

/** The cheapest named constraints without which the model has a solution. Those of one name go together. */
export function findConcession(model: Model, options: ConcessionOptions = {}): Concession {
  if (!(model instanceof Model)) throw new ModelError('findConcession: expected a model');
  const {
    weights = {},
    timeLimitSeconds = Infinity,
    plugins = [],
  } = requireOptions('findConcession', options, ['weights', 'timeLimitSeconds', 'plugins']);
  const costs = new Map(Object.entries(weights));
  const roots = [
    ...model.constraints,
    ...model.objectives.map(({ expression }: Model['objectives'][0]): IntExpr => expression),
  ];
  const kinds = new Set(
    postOrder(roots).flatMap((node: IntExpr): Kind | [] => (isVariable(node) ? [] : node.kind)),
  );
  const copy = modelFromJson(modelToJson(model), { kinds }).clearObjectives();
  const named = groupBy([...copy.constraints], (constraint: Constraint): string =>
    constraint.getName(),
  );
  for (const [name, weight] of costs) {
    if (!named.has(name)) throw new ModelError(`findConcession: no constraint is named "${name}"`);
    if (!(weight > 0))
      throw new ModelError(`findConcession: the weight of "${name}" must be positive`);
  }
  // A kind that cannot stand under a logical operator stays too.
  const isLogical = ({ kind }: Constraint): boolean =>
    (kind as { logical?: boolean }).logical !== false;
  const names = [...named.keys()].filter(
    (name: string): boolean =>
      name !== '' && costs.get(name) !== Infinity && (named.get(name) ?? []).every(isLogical),
  );
  const flags = names.map((name: string): Constraint => {
    const [constraints = [], flag] = [named.get(name), copy.boolVar()];
    copy.remove(constraints).add(constraints.map((each: Constraint): Constraint => flag.or(each)));
    return flag;
  });
  copy.minimize(
    scalarProduct(
      names.map((name: string): number => costs.get(name) ?? 1),
      flags,
    ),
  );
  const {
    status,
    solution,
    objective: cost = 0,
  } = new Solver(copy, { plugins }).solve({ timeLimitSeconds });
  const given = new Set(
    names.filter((_: string, i: number): boolean => solution?.value(flags[i]) === 1),
  );
  return {
    ...{ status, cost, names: [...given] },
    constraints: [...model.constraints].filter((each: Constraint): boolean =>
      given.has(each.getName()),
    ),
    ...(solution && {
      solution: new Solution(model, solution.toArray().slice(0, model.variables.length)),
    }),
  };
}
