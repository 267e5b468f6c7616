import { Constraint, IntExpr, type Operand } from '@tutti-cp/concert';
import { SolverError } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import type { Brancher } from '../search/brancher.js';
import type { Labels } from './generate.js';

export type GoalLike = Goal | Constraint;

/** What a goal is, as data. */
export type GoalForm =
  | { readonly type: 'and'; readonly goals: readonly Goal[] }
  | {
      readonly type: 'brancher';
      readonly create: (extraction: Extraction) => Brancher;
      readonly labels?: Labels;
    };

export class Goal {
  /** @internal */
  readonly form: GoalForm;

  /** @internal */
  constructor(form: GoalForm) {
    this.form = form;
  }

  /** Each of the goals in turn. */
  static and(...goals: Goal[]): Goal {
    return new Goal({ type: 'and', goals });
  }

  /** The goal that branches as the brancher says, until that passes. */
  static fromBrancher(create: (extraction: Extraction) => Brancher): Goal {
    return new Goal({ type: 'brancher', create });
  }
}
(void Constraint, IntExpr, SolverError);
export type _O = Operand;
