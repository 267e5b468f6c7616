import type { Constraint, IntExpr } from './expression.js';
import type { ConstraintKind, Kind } from './kind.js';
import type { Model, Objective } from './model.js';
import { postOrder } from './traversal.js';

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
    if (!this.answers.has(kind)) {
      const { constraints, objectives } = this.model;
      const goals = objectives.map(({ expression }: Objective): IntExpr => expression);
      this.answers.set(kind, postOrder([...constraints, ...goals]).filter(kind.matches));
    }
    return this.answers.get(kind) as readonly Occurrence<Args>[];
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
