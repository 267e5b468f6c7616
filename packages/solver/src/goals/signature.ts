/** Hashes by which a choice point is recognised when the goals are run again, in any worker. */
import { type Constraint, IntExpr, isVariable } from '@tutti-cp/concert';
import type { Engine } from '../engine/engine.js';
import type { Variable } from '../engine/literal.js';
import type { ReversibleInt } from '../engine/reversible.js';
import { Event } from '../engine/trail.js';

/** The kinds of choice point. That of a `Goal.or` is mixed with what its sides are. */
export const enum Signature {
  Brancher = 0,
  Selector = 1,
  Or = 2,
}

/** Of a deeper expression only the depth counts, which keeps the recursion short. */
const MAX_DEPTH = 64;
const NEVER = -1;

const shapes: WeakMap<IntExpr, number> = new WeakMap();

export function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value ^ (value / 2 ** 32), 0x9e3779b1);
  // Kept to 30 bits, so that it stays a small integer.
  return (Math.imul(product ^ (product >>> 15), 0x85ebca6b) + 1) >>> 2;
}

/** The same for constraints that are written alike. */
export function shapeOf(constraint: Constraint | undefined): number {
  return mixIn(Signature.Or, constraint);
}

function mixIn(start: number, value: unknown): number {
  if (typeof value === 'number' || typeof value === 'boolean') return mix(start, Number(value));
  if (value instanceof IntExpr) return mix(mix(start, -1), shapeOfNode(value));
  let hash = start;
  if (typeof value === 'string') {
    for (let i = 0; i < value.length; i++) hash = mix(hash, value.charCodeAt(i));
  } else if (typeof value === 'object' && value !== null) {
    for (const item of Object.values(value)) hash = mixIn(hash, item);
  }
  return hash;
}

function shapeOfNode(node: IntExpr): number {
  if (isVariable(node)) return node.index;
  if (node.depth > MAX_DEPTH) return node.depth;
  const shape = shapes.get(node) ?? mixIn(mixIn(0, node.kind.name), node.args);
  if (node.depth > 1) shapes.set(node, shape);
  return shape;
}

/** A hash of the bounds and sizes of some variables. It looks only at those that have changed. */
export class DomainHash {
  private readonly engine: Engine;
  /** What each variable, not its negation, contributes. */
  private readonly parts: Map<Variable, ReversibleInt> = new Map();
  private readonly total: ReversibleInt;
  /** The size of the trail when it was last brought up to date in this branch. */
  private readonly seen: ReversibleInt;

  constructor(engine: Engine, variables: readonly Variable[]) {
    const { store } = engine;
    this.engine = engine;
    for (const variable of variables) this.parts.set(variable & ~1, store.reversibleInt(0));
    this.total = store.reversibleInt(0);
    this.seen = store.reversibleInt(NEVER);
  }

  /** Call above level 0. */
  current(): number {
    const { total, engine } = this;
    const { store } = engine;
    for (const variable of this.changed()) {
      const part = this.parts.get(variable);
      if (part === undefined) continue;
      const bounds = mix(mix(mix(0, variable), store.min(variable)), store.max(variable));
      const hash = mix(bounds, store.size(variable));
      total.setValue(total.getValue() ^ part.getValue() ^ hash);
      part.setValue(hash);
    }
    this.seen.setValue(engine.trail.size);
    return total.getValue();
  }

  private changed(): Iterable<Variable> {
    const { trail, equalities } = this.engine;
    if (this.seen.getValue() === NEVER) return this.parts.keys();
    const changed = new Set<Variable>();
    for (let event = this.seen.getValue(); event < trail.size; event += Event.Width) {
      const variable = trail.events[event + Event.Variable];
      changed.add(variable & ~1);
      for (const meaning of equalities.meaningsOf(variable)) changed.add(meaning.variable & ~1);
    }
    return changed;
  }
}
