import { scaled } from '../algebra/decimals.js';
import type { Range } from '../domain.js';
import { ModelError } from '../errors.js';
import { IntExpr } from '../expression.js';
import type { Kind } from '../kind.js';
import type { Model, Objective } from '../model.js';
import { operandsOf, postOrder } from '../traversal.js';
import { BoolVar, type IntVar, isVariable } from '../variable.js';
import { type Json, VERSION } from './document.js';

export const MODEL_FORMAT = 'tutti-model';

/** A position in `variables` or in `nodes`. */
type Reference = { readonly $variable: number } | { readonly $node: number };

type SavedVariable = { readonly name?: string } & (
  { readonly type: 'bool' } | { readonly type: 'int'; readonly domain: readonly Range[] }
);

interface SavedNode {
  readonly kind: string;
  readonly package?: string;
  readonly name?: string;
  readonly args: Json;
}

/** A model as plain data. A node refers only to earlier ones, so the nesting is always shallow. */
export interface ModelJson {
  readonly format: typeof MODEL_FORMAT;
  readonly version: number;
  readonly variables: readonly SavedVariable[];
  readonly nodes: readonly SavedNode[];
  readonly constraints: readonly Reference[];
  readonly objectives: readonly {
    readonly sense: Objective['sense'];
    readonly expression: Reference;
  }[];
  readonly notes?: Json;
}

/** The model as data for `JSON.stringify` or `postMessage`. Names are kept, attached objects not. */
export function modelToJson(model: Model): ModelJson {
  const goals = model.objectives.map(({ expression, places }: Objective): IntExpr =>
    scaled(expression, places),
  );
  const notes = operandsOf({ args: model.notes });
  const nodes = postOrder(
    [...model.constraints, ...goals, ...notes],
    (node: IntExpr): boolean => !isVariable(node),
  );
  requireDistinctNames(nodes);
  const positions = new Map<IntExpr, number>();
  for (const node of nodes) positions.set(node, positions.size);

  const refer = (node: IntExpr): Reference =>
    isVariable(node) ? { $variable: node.index } : { $node: positions.get(node) as number };

  function encode(value: unknown, kind: Pick<Kind, 'name'>): Json {
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) {
      return value as Json;
    }
    if (value instanceof IntExpr) return refer(value);
    if (Array.isArray(value)) return value.map((item: unknown): Json => encode(item, kind));
    if (value === undefined || value === null) return null;
    if (Object.getPrototypeOf(value) !== Object.prototype) {
      throw new ModelError(`modelToJson: an argument of "${kind.name}" is not plain data`);
    }
    const fields: Record<string, Json> = {};
    for (const [key, field] of Object.entries(value)) fields[key] = encode(field, kind);
    return fields;
  }

  return {
    format: MODEL_FORMAT,
    version: VERSION,
    variables: model.variables.map(saveVariable),
    nodes: nodes.map((node: IntExpr): SavedNode => ({
      kind: node.kind.name,
      ...(node.kind.package !== undefined && { package: node.kind.package }),
      ...nameOf(node),
      args: encode(node.args, node.kind),
    })),
    constraints: Array.from(model.constraints, refer),
    objectives: model.objectives.map(
      ({ sense }: Objective, i: number): ModelJson['objectives'][number] => ({
        sense,
        expression: refer(goals[i]),
      }),
    ),
    ...(Object.keys(model.notes).length > 0 && { notes: encode(model.notes, { name: 'notes' }) }),
  };
}

function saveVariable(variable: IntVar): SavedVariable {
  if (variable instanceof BoolVar) return { type: 'bool', ...nameOf(variable) };
  const domain = variable.domain.ranges.map(([min, max]: Range): Range => [min, max]);
  return { type: 'int', domain, ...nameOf(variable) };
}

function nameOf(node: IntExpr): { name?: string } {
  return node.getName() === '' ? {} : { name: node.getName() };
}

function requireDistinctNames(nodes: readonly IntExpr[]): void {
  const byName = new Map<string, Kind>();
  for (const { kind } of nodes) {
    if ((byName.get(kind.name) ?? kind) !== kind) {
      throw new ModelError(`modelToJson: two different kinds are named "${kind.name}"`);
    }
    byName.set(kind.name, kind);
  }
}
