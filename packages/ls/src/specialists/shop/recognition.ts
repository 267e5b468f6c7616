import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Model,
  type Operand,
  isVariable,
  kinds,
} from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { Definitions } from '../../structure/definitions.js';
import {
  type Expansion,
  type Shifted,
  asShifted,
  asUpperLimits,
  linearForm,
} from '../../structure/linear-form.js';
import { costExpression } from '../../structure/parts.js';
import { type Specialist, type Structure, networkFor } from '../specialist.js';
import { Schedule } from './schedule.js';
import { ShopSearch } from './shop-search.js';
import { NO_MACHINE, type Precedence, type Shop, isSchedulable } from './shop.js';

/** `to` is at least `from + lag`. */
interface Difference {
  readonly from: IntVar;
  readonly to: IntVar;
  readonly lag: number;
}

/**
 * Recognises a job shop in the wide sense: tasks of fixed duration on one machine each, precedences
 * without cycles, and a makespan. `resources` are the model's `noOverlap` constraints.
 */
export function* recogniseShop(
  model: Model,
  resources: readonly Constraint[],
): Work<Structure | undefined> {
  const nodes = new Map<IntVar, number>();
  const durations: number[] = [];
  const machines: number[] = [];
  const nodeOf = (variable: IntVar, duration: number = 0, machine: number = NO_MACHINE): number => {
    if (!nodes.has(variable)) {
      nodes.set(variable, nodes.size);
      durations.push(duration);
      machines.push(machine);
    }
    return nodes.get(variable) as number;
  };
  for (const [machine, resource] of resources.entries()) {
    if (!kinds.noOverlap.matches(resource) || resource.args.setups !== undefined) return undefined;
    for (const { start, duration, presence } of resource.args.tasks) {
      const isPlain = typeof duration === 'number' && duration >= 0 && presence === undefined;
      if (!isPlain || !isVariable(start) || nodes.has(start)) return undefined;
      nodeOf(start, duration, duration > 0 || resource.args.strict ? machine : NO_MACHINE);
    }
  }

  const { checkable, open, expand } = yield* Definitions.of(model, [...nodes.keys()]);
  const ends = endsOf(costExpression(model), expand);
  if (ends === undefined) return undefined;
  const absorbed = new Set(resources);
  const precedences: Precedence[] = [];
  for (const constraint of [...checkable, ...open]) {
    yield 32;
    const difference = asDifference(constraint, expand);
    if (difference === undefined || difference.lag < 0) continue;
    precedences.push({
      from: nodeOf(difference.from),
      to: nodeOf(difference.to),
      lag: difference.lag,
    });
    absorbed.add(constraint);
  }
  const deliveries = new Map<number, number>();
  for (const { variable, offset } of ends) {
    const node = nodeOf(variable);
    deliveries.set(node, Math.max(offset - durations[node], deliveries.get(node) ?? -Infinity));
  }
  const variables = [...nodes.keys()];
  const releases = variables.map(({ domain }: IntVar): number => domain.min);
  const shop: Shop = {
    durations,
    machines,
    machineCount: resources.length,
    releases,
    deliveries,
    precedences,
  };
  if (!isSchedulable(shop)) return undefined;
  const setting = { definitions: yield* Definitions.of(model, variables), variables, absorbed };
  // A schedule keeps the rest by construction.
  const others = setting.definitions.checkable.filter(
    (each: Constraint): boolean => !absorbed.has(each),
  );
  return function* (random: Random): Work<Specialist> {
    const network = yield* networkFor(setting, others);
    const schedule = new Schedule(shop);
    yield 4 * durations.length;
    return new ShopSearch(setting, network, schedule, random);
  };
}

/** The times that the cost is the latest of. */
function endsOf(cost: IntExpr, expand: Expansion): Shifted[] | undefined {
  const { terms, constant } = linearForm(cost, 0, expand);
  if (terms.size !== 1) return undefined;
  const [[term, factor]] = terms;
  const parts: readonly Operand[] = kinds.max.matches(term) ? term.args.terms : [term];
  const ends: Shifted[] = [];
  for (const part of parts) {
    const end = asShifted(part, expand);
    if (end === undefined || factor !== 1) return undefined;
    ends.push({ variable: end.variable, offset: end.offset + constant });
  }
  return ends;
}

function asDifference(constraint: Constraint, expand: Expansion): Difference | undefined {
  const limits = asUpperLimits(constraint, expand);
  if (limits.length !== 1 || limits[0].terms.size !== 2) return undefined;
  const [[from, plus], [to, minus]] = [...limits[0].terms].sort(
    (a: [IntExpr, number], b: [IntExpr, number]): number => b[1] - a[1],
  );
  if (plus !== 1 || minus !== -1 || !isVariable(from) || !isVariable(to)) return undefined;
  return { from, to, lag: limits[0].constant };
}
