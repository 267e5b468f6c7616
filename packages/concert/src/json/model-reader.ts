import { decimal } from '../algebra/decimals.js';
import { Domain } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import type { Constraint, IntExpr } from '../expression.js';
import type { ConstraintKind, ExpressionKind, Kind } from '../kind.js';
import * as builtInKinds from '../kinds/index.js';
import { Model } from '../model.js';
import { ArgumentError, parameter } from '../parameter.js';
import { type Fields, arrayAt, mismatch, objectAt, openDocument } from './document.js';
import { MODEL_FORMAT } from './model-writer.js';

/** Far more than the parameters of any kind need, and far less than would overflow the stack. */
const MAX_NESTING = 64;

type ReadableKind = ConstraintKind | ExpressionKind;

/**
 * Rebuilds a model from what `modelToJson` gave, with every check of the modelling calls.
 * `kinds` lists those that it uses beyond the built-in ones.
 */
export function modelFromJson(
  data: unknown,
  options: { readonly kinds?: Iterable<Kind> } = {},
): Model {
  return new ModelReader(options.kinds ?? []).read(openDocument(data, MODEL_FORMAT));
}

class ModelReader {
  private readonly model: Model = new Model();
  private readonly nodes: IntExpr[] = [];
  private readonly kinds: Map<string, ReadableKind> = new Map();

  constructor(extraKinds: Iterable<Kind>) {
    for (const kind of [...Object.values(builtInKinds), decimal, ...extraKinds] as ReadableKind[]) {
      if (typeof kind?.create !== 'function') {
        throw mismatch('each of kinds', 'a result of defineConstraint', kind);
      }
      if ((this.kinds.get(kind.name) ?? kind) !== kind) {
        throw new ModelError(`modelFromJson: two different kinds are named "${kind.name}"`);
      }
      this.kinds.set(kind.name, kind);
    }
  }

  read(document: Fields): Model {
    this.readList(document, 'variables', this.readVariable);
    this.readList(document, 'nodes', this.readNode);
    this.readList(document, 'constraints', this.readConstraint);
    this.readList(document, 'objectives', this.readObjective);
    Object.assign(this.model.notes, this.decode(objectAt('notes', document.notes ?? {}), 0));
    return this.model;
  }

  private readList(document: Fields, key: string, readEntry: (entry: Fields) => void): void {
    const entries = arrayAt(key, document[key]);
    let index = 0;
    try {
      for (; index < entries.length; index++) readEntry.call(this, objectAt('it', entries[index]));
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const field = error instanceof ArgumentError ? `${error.path.slice(1)} ` : '';
      throw new ModelError(`${key}[${index}]: ${field}${error.message}`);
    }
  }

  private readVariable(saved: Fields): void {
    if (saved.type === 'bool') {
      if (saved.domain !== undefined) throw new ModelError('a Boolean variable has no domain');
      this.model.boolVar(nameOf(saved));
    } else if (saved.type === 'int') {
      this.model.intVar(Domain.union(INT_VARIABLE.accept(saved, []).domain), nameOf(saved));
    } else {
      throw mismatch('type', '"int" or "bool"', saved.type);
    }
  }

  private readNode(saved: Fields): void {
    if (typeof saved.kind !== 'string') throw mismatch('kind', 'a string', saved.kind);
    const kind = this.kinds.get(saved.kind);
    if (kind === undefined) {
      const remedy =
        typeof saved.package === 'string'
          ? `install ${saved.package}, and pass its kinds to modelFromJson`
          : 'pass its definition to modelFromJson';
      throw new ModelError(`the kind ${describe(saved.kind)} is unknown: ${remedy}`);
    }
    const node = kind.create(this.decode(objectAt('args', saved.args), 0));
    this.nodes.push(node.setName(nameOf(saved) ?? ''));
  }

  private readConstraint(saved: Fields): void {
    this.model.add(this.resolve(saved) as Constraint);
  }

  private readObjective({ sense, expression }: Fields): void {
    const goal = this.resolve(objectAt('expression', expression));
    if (sense === 'minimize') this.model.thenMinimize(goal);
    else if (sense === 'maximize') this.model.thenMaximize(goal);
    else throw mismatch('sense', '"minimize" or "maximize"', sense);
  }

  /** A copy of `value` with expressions in place of the references. */
  private decode(value: unknown, nesting: number): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (nesting > MAX_NESTING) throw new ModelError(`args is nested over ${MAX_NESTING} deep`);
    if (Array.isArray(value)) {
      return value.map((item: unknown): unknown => this.decode(item, nesting + 1));
    }
    if ('$node' in value || '$variable' in value) return this.resolve(value as Fields);
    const entries = Object.entries(value);
    for (const entry of entries) entry[1] = this.decode(entry[1], nesting + 1);
    return Object.fromEntries(entries);
  }

  private resolve({ $node, $variable }: Fields): IntExpr {
    if (($node === undefined) === ($variable === undefined)) {
      throw new ModelError('a reference must have either "$node" or "$variable"');
    }
    const position = $node ?? $variable;
    const targets = $node === undefined ? this.model.variables : this.nodes;
    const target = typeof position === 'number' ? targets[position] : undefined;
    if (target !== undefined) return target;
    const noun = $node === undefined ? 'variable' : 'earlier node';
    throw new ModelError(`there is no ${noun} ${describe(position)}`);
  }
}

const INT_VARIABLE = parameter.record({ domain: parameter.ranges });

function nameOf({ name }: Fields): string | undefined {
  if (name === undefined || typeof name === 'string') return name;
  throw mismatch('name', 'a string', name);
}
