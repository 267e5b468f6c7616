import type { Constraint, IntExpr } from './expression.js';
import type { ConstraintKind, Kind } from './kind.js';
import type { Model } from './model.js';
import { postOrder, rootsOf } from './traversal.js';

/** A constraint whose kind, and so the type of whose arguments, is known. */
export type Occurrence<Args> = Constraint & { readonly args: Args };

/** Remembers where kinds occur in a model. A model that is never asked pays nothing. */
export class Occurrences {
  private readonly model: Model;
  private readonly answers: Map<Kind, readonly IntExpr[]> = new Map();

  constructor(model: Model) {
    this.model = model;
  }

  /** The same array for as long as the answer stands. */
  of<Args>(kind: ConstraintKind<Args>): readonly Occurrence<Args>[] {
    if (!this.answers.has(kind)) Array.from(this.find(kind));
    return this.answers.get(kind) as readonly Occurrence<Args>[];
  }

  /** Works the answer out a constraint at a time, and yields how many nodes each had. */
  *find<Args>(kind: ConstraintKind<Args>): Generator<number, void, void> {
    if (this.answers.has(kind)) return;
    const seen = new Set<IntExpr>();
    const found: IntExpr[] = [];
    for (const root of rootsOf(this.model)) {
      const nodes = postOrder([root], (node: IntExpr): boolean => !seen.has(node));
      for (const node of nodes) {
        seen.add(node);
        if (kind.matches(node)) found.push(node);
      }
      yield nodes.length;
    }
    if (!this.answers.has(kind)) this.answers.set(kind, found);
  }

  forget(): void {
    this.answers.clear();
  }

  /** Forgets the answers if a kind that was asked for occurs in `changed`, and says whether it did. */
  forgetIfMentioned(changed: IntExpr): boolean {
    const { answers } = this;
    if (answers.size === 0) return false;
    if (!postOrder([changed]).some(({ kind }: IntExpr): boolean => answers.has(kind))) return false;
    this.forget();
    return true;
  }
}
