import { IntExpr, type Model, isVariable, postOrder } from '@tutti-cp/concert';
import { nodesOf } from '@tutti-cp/concert/structure';
import { Goal, type Registry, SolverError } from '@tutti-cp/solver';
import { type NamedGoal, namedGoals, origins } from '../goals/index.js';
import type { Entry, Json, Parcel } from './job.js';

/** Far more than any options need, and far less than would overflow the stack. */
const MAX_NESTING = 64;

const REMEDY =
  'make the goal with defineGoal(name, create), and list its extension in a plugin ' +
  'that has module: import.meta.url';

/** Turns values with expressions and goals into parcels, for one revision of a model. */
export class Packer {
  private readonly model: Model;
  private readonly registry: Registry;
  private positions: Map<IntExpr, number> | undefined = undefined;
  private entries: Entry[] = [];
  private readonly entered: Map<IntExpr | Goal, number> = new Map();
  private readonly symbols: symbol[] = [];

  constructor(model: Model, registry: Registry) {
    this.model = model;
    this.registry = registry;
  }

  pack(value: unknown): Parcel {
    this.entries = [];
    this.entered.clear();
    return { entries: this.entries, value: this.encode(value, '', 0) };
  }

  private encode(value: unknown, place: string, nesting: number): Json {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (value === undefined) return { $undefined: true };
    if (typeof value === 'number') return Number.isFinite(value) ? value : { $number: `${value}` };
    if (typeof value === 'symbol') return this.encodeSymbol(value);
    if (value instanceof IntExpr) return this.encodeExpression(value, place);
    if (value instanceof Goal) return this.encodeGoal(value);
    if (typeof value === 'function') throw closure(place);
    if (nesting > MAX_NESTING) throw new SolverError(`${place} is nested too deep for a worker`);
    if (Array.isArray(value)) {
      return value.map((item: unknown): Json => this.encode(item, place, nesting + 1));
    }
    if (Object.getPrototypeOf(value) !== Object.prototype) {
      throw new SolverError(
        `${place} cannot go to a worker: use only expressions, goals, arrays and plain objects`,
      );
    }
    const fields: Record<string, Json> = {};
    for (const [key, field] of Object.entries(value)) {
      if (field === undefined) continue;
      fields[key] = this.encode(field, place === '' ? key : `${key} of ${place}`, nesting + 1);
    }
    return { $fields: fields };
  }

  private encodeSymbol(symbol: symbol): Json {
    const key = Symbol.keyFor(symbol);
    if (key !== undefined) return { $symbol: key };
    if (!this.symbols.includes(symbol)) this.symbols.push(symbol);
    return { $symbol: `tutti label ${this.symbols.indexOf(symbol)}` };
  }

  /** The model's own nodes keep their identity, on which filter levels and shared variables rest. */
  private encodeExpression(root: IntExpr, place: string): Json {
    if (root.model !== undefined && root.model !== this.model) {
      throw new SolverError(`${place}: "${root.toString()}" belongs to another model`);
    }
    if (isVariable(root)) return { $variable: root.index };
    const positions = (this.positions ??= new Map(
      nodesOf(this.model).map((node: IntExpr, i: number): [IntExpr, number] => [node, i]),
    ));
    if (positions.has(root)) return { $node: positions.get(root) as number };
    const isNew = (node: IntExpr): boolean =>
      !isVariable(node) && !positions.has(node) && !this.entered.has(node);
    for (const node of postOrder([root], isNew)) {
      const args = this.encode(node.args, `an argument of "${node.kind.name}"`, 0);
      this.enter(node, { sort: 'expression', name: node.kind.name, args });
    }
    return { $entry: this.entered.get(root) as number };
  }

  /** Subgoals are entered first, from a stack, because `Goal.any` makes long chains. */
  private encodeGoal(root: Goal): Json {
    const pending = [root];
    for (let goal = pending.at(-1); goal !== undefined; goal = pending.at(-1)) {
      const missing = subgoalsOf(goal).filter((each: Goal): boolean => !this.entered.has(each));
      for (const each of missing) pending.push(each);
      if (missing.length > 0) continue;
      if (!this.entered.has(goal)) this.enter(goal, this.entryOf(goal));
      pending.pop();
    }
    return { $entry: this.entered.get(root) as number };
  }

  private entryOf(goal: Goal): Entry {
    const origin = origins.get(goal);
    if (origin !== undefined) {
      const { name, args } = origin;
      if (!this.registry.all(namedGoals).some((each: NamedGoal): boolean => each.name === name)) {
        throw new SolverError(
          `no plugin of this solver has the goal "${name}": list its extension in one`,
        );
      }
      return { sort: 'definition', name, args: this.encode(args, `an argument of "${name}"`, 0) };
    }
    const { form } = goal;
    const parts = form.type === 'brancher' ? form.labels : form;
    if (form.type === 'function' || parts === undefined) throw closure('the goal');
    return { sort: 'goal', name: form.type, args: this.encode({ ...parts }, 'the goal', 0) };
  }

  private enter(subject: IntExpr | Goal, entry: Entry): void {
    this.entered.set(subject, this.entries.push(entry) - 1);
  }
}

function subgoalsOf(goal: Goal): readonly Goal[] {
  const { form } = goal;
  if (origins.has(goal)) return [];
  if (form.type === 'and') return form.goals;
  if (form.type === 'or') return [form.left, form.right];
  return 'goal' in form ? [form.goal] : [];
}

function closure(place: string): SolverError {
  const remedy = place.startsWith('bestFirst') ? 'give an expression instead' : REMEDY;
  return new SolverError(`${place} holds a function, which cannot go to a worker: ${remedy}`);
}
