import {
  type ConstraintKind,
  type IntExpr,
  type Kind,
  type Model,
  type Operand,
  kinds,
} from '@tutti-cp/concert';
import { nodesOf } from '@tutti-cp/concert/structure';
import { type GenerateOptions, Goal, type Registry, SolverError, generate } from '@tutti-cp/solver';
import { type NamedGoal, namedGoals } from '../goals/index.js';
import type { Entry, Json, JsonObject, Parcel } from './job.js';

type Form =
  | Exclude<Goal['form'], { readonly type: 'function' | 'brancher' }>
  | ({ readonly type: 'brancher'; readonly operands: readonly Operand[] } & GenerateOptions);

/** Opens the parcels of a `Packer`, on a worker's copy of the model. */
export class Unpacker {
  private readonly model: Model;
  private readonly registry: Registry;
  private readonly kinds: readonly Kind[];
  private nodes: IntExpr[] | undefined = undefined;
  private made: unknown[] = [];

  constructor(model: Model, registry: Registry, pluginKinds: readonly Kind[]) {
    this.model = model;
    this.registry = registry;
    this.kinds = [...(Object.values(kinds) as Kind[]), ...pluginKinds];
  }

  unpack({ entries, value }: Parcel): unknown {
    this.made = [];
    for (const entry of entries) this.made.push(this.make(entry));
    return this.decode(value);
  }

  private make({ sort, name, args }: Entry): unknown {
    const parts = this.decode(args);
    if (sort === 'goal') return goalOf({ ...(parts as Form), type: name } as Form);
    if (sort === 'expression') {
      const kind = this.kinds.find((each: Kind): boolean => each.name === name);
      if (kind !== undefined) return (kind as ConstraintKind).create(parts);
      throw new SolverError(`no plugin of the worker extracts "${name}"`);
    }
    const goal = this.registry
      .all(namedGoals)
      .find((each: NamedGoal): boolean => each.name === name);
    if (goal !== undefined) return Goal.of(goal.create(...(parts as never[])));
    throw new SolverError(`no plugin of the worker has the goal "${name}"`);
  }

  private decode(value: Json): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map((item: Json): unknown => this.decode(item));
    const { $variable, $node, $entry, $number, $symbol, $fields } = value as JsonObject;
    if (typeof $variable === 'number') return this.model.variables[$variable];
    if (typeof $node === 'number') return (this.nodes ??= nodesOf(this.model))[$node];
    if (typeof $entry === 'number') return this.made[$entry];
    if (typeof $number === 'string') return Number($number);
    if (typeof $symbol === 'string') return Symbol.for($symbol);
    if ($fields === undefined) return undefined;
    return Object.fromEntries(
      Object.entries($fields as JsonObject).map(
        ([key, field]: [string, Json]): [string, unknown] => [key, this.decode(field)],
      ),
    );
  }
}

function goalOf(form: Form): Goal {
  switch (form.type) {
    case 'and':
      return Goal.and(form.goals);
    case 'or':
      return Goal.or(form.left, form.right, form.label as string | undefined);
    case 'fail':
      return Goal.fail(form.label as string | undefined);
    case 'constraint':
      return Goal.of(form.constraint);
    case 'limit':
      return form.goal.limit(form.limits);
    case 'first':
      return form.goal.firstSolution();
    case 'minimize':
      return form.goal.minimize(form.cost, form.step);
    case 'brancher':
      return generate(form.operands, {
        chooseVariable: form.chooseVariable,
        chooseValue: form.chooseValue,
      });
  }
}
