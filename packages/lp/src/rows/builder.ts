import {
  Constraint,
  type IntExpr,
  type Kind,
  type Operand,
  isVariable,
  kinds,
} from '@tutti-cp/concert';
import { LinearForm, structureOf } from '@tutti-cp/concert/structure';
import {
  type Extraction,
  OverflowError,
  type Relaxer,
  type RowRule,
  SolverError,
  Sum,
  type Variable,
  type View,
  type Work,
  rowRules,
} from '@tutti-cp/solver';
import {
  positive,
  type Formulation,
  withObjective,
  type Form,
  RowWriter,
} from '@tutti-cp/solver/linear';
import { Encoding } from './encoding.js';
import { expansionOf, relaxExpression, widthOf } from './expressions.js';
import { relaxCondition, relaxTruth } from './logic.js';

/** A model with more terms or columns than this is relaxed only in part. */
const MAX_SIZE = 1_500_000;
const MAX_COLUMNS = 250_000;
const MAX_AUXILIARIES = 50_000;
/** The most values of an operand that are listed, if the engine has literals for them and if not. */
const MAX_CHOICES = 2048;
const MAX_NEW_CHOICES = 16;
/** The work of a part of the model, and of a term in its rows. */
const WORK_PER_TASK = 12;
const WORK_PER_TERM = 4;

type Task = () => Work | void;

/**
 * Relaxes a model that the engine has extracted. It works from the constraints and the objective
 * downwards, through a stack of tasks, so that neither depth nor sharing costs anything. It runs at
 * the root of a search, and its rows hold for as long as the bounds there do.
 */
export class Builder extends RowWriter implements Relaxer {
  readonly extraction: Extraction;
  /** Each adds rows that the values, by column, break. */
  readonly separators: ((values: Float64Array) => Work)[] = [];
  private readonly tasks: Task[] = [];
  private readonly sums: Map<IntExpr, Sum> = new Map();
  private readonly views: Map<Operand, View> = new Map();
  readonly encodings: Map<Variable, Encoding> = new Map();
  private auxiliaryCount: number = 0;

  constructor(extraction: Extraction) {
    super(extraction.store);
    this.extraction = extraction;
  }

  /** `cost` is the engine's value for the objective. There is nothing if that alone is too large. */
  *build(cost: Sum | undefined): Work<Formulation | undefined> {
    const { extraction, tasks, columns } = this;
    const structure = structureOf(extraction.model, extraction);
    const rules = new Map<Kind, RowRule<never>>(extraction.registry.all(rowRules));
    const form = LinearForm.of(structure.cost);
    if (widthOf(form) > MAX_COLUMNS) return undefined;
    const objective = cost && (yield* this.readObjective(form));
    for (const constraint of structure.conjuncts) {
      if (this.isFull) break;
      const rule = rules.get(constraint.kind);
      if (rule === undefined) this.require(constraint, true, new Sum());
      else tasks.push((): Work => rule(this, constraint.args as never));
      yield* this.runTasks();
    }
    for (const [variable, encoding] of this.encodings) {
      yield* this.run((): void => encoding.addRows(columns.find(variable) !== undefined));
    }
    const formulation = withObjective(this, objective, cost);
    this.isSealed = true;
    this.sums.clear();
    this.views.clear();
    return formulation;
  }

  /** Has rows added that hold if the constraint is `truth`, unless the sum is positive. */
  require(constraint: Constraint, truth: boolean, unless: Sum): void {
    this.spend(1);
    this.tasks.push((): Work => relaxCondition(this, constraint, truth, unless));
  }

  /** Counts effort that may leave no row behind. */
  spend(terms: number): void {
    this.size += terms;
  }

  sum(operand: Operand): Sum {
    if (typeof operand === 'number' || kinds.linear.matches(operand))
      return this.sumOf(LinearForm.of(operand));
    return this.addTerm(new Sum(), 1, operand);
  }

  /** Works out the terms of a form in steps, so that `sumOf` will not take long. */
  *prepare({ terms }: LinearForm): Work {
    for (const term of terms.keys()) {
      if (!isVariable(term)) yield this.sumOfTerm(term).variables.length;
    }
  }

  sumOf(form: LinearForm): Sum {
    if (!form.isExact) throw new OverflowError('a coefficient passes 2^53');
    const sum = new Sum(form.constant);
    for (const [term, factor] of form.terms) this.addTerm(sum, factor, term);
    return sum;
  }

  equals(operand: Operand, value: number): Sum {
    const view = this.viewOf(operand);
    return view.contains(value) ? this.indicatorOf(view, value) : new Sum();
  }

  choices(operand: Operand): Map<number, Sum> | undefined {
    const view = this.viewOf(operand);
    // New literals would slow the whole search, and an engine that has none sees little in values.
    const hasLiterals = this.extraction.store.hasValueLiterals(view.variable);
    const size = view.size();
    if (size > (hasLiterals ? MAX_CHOICES : MAX_NEW_CHOICES)) return undefined;
    const choices = new Map<number, Sum>();
    for (const value of view.values()) choices.set(value, this.indicatorOf(view, value));
    this.spend(size);
    return choices;
  }

  auxiliaries(count: number): Sum[] | undefined {
    this.requireOpen();
    if (this.auxiliaryCount + count > MAX_AUXILIARIES) return undefined;
    this.auxiliaryCount += count;
    return Array.from({ length: count }, (): Sum => new Sum().add(1, this.columns.newAuxiliary()));
  }

  separate(terms: readonly Sum[], find: (values: Float64Array) => Work): void {
    this.requireOpen();
    // Even a fixed variable needs a column, for its bounds to be known in a branch.
    for (const { variables } of terms) {
      for (const variable of variables) this.columns.of(this.extraction.store, positive(variable));
    }
    const forms = terms.map((term: Sum): Form | undefined => this.read(term));
    if (!forms.every((form: Form | undefined): form is Form => form !== undefined)) return;
    const values = new Float64Array(terms.length);
    this.separators.push((solution: Float64Array): Work => {
      for (const [i, [row, offset]] of forms.entries()) values[i] = offset + row.activity(solution);
      return this.run((): Work => find(values));
    });
  }

  private get isFull(): boolean {
    return this.size >= MAX_SIZE || this.columns.count >= MAX_COLUMNS;
  }

  private *readObjective(form: LinearForm): Work<Form | undefined> {
    let objective: Form | undefined;
    yield* this.run((): Work => this.prepare(form));
    yield* this.run((): void => void (objective = this.read(this.sumOf(form))));
    yield* this.runTasks();
    return objective;
  }

  private *runTasks(): Work {
    const { tasks } = this;
    while (tasks.length > 0 && !this.isFull) yield* this.run(tasks.pop() as Task);
    tasks.length = 0;
  }

  /** All of this is redundant, so a part whose numbers are too large is merely left out. */
  private *run(task: Task): Work {
    const { store } = this.extraction;
    let { size } = this;
    try {
      for (const work of (store.failed ? undefined : task()) ?? []) {
        yield work + WORK_PER_TERM * (this.size - size);
        size = this.size;
        if (store.failed || (this.isFull && !this.isSealed)) break;
      }
    } catch (error) {
      if (!(error instanceof OverflowError)) throw error;
    }
    yield WORK_PER_TASK + WORK_PER_TERM * (this.size - size);
  }

  private requireOpen(): void {
    if (this.isSealed) throw new SolverError('a separator can only add rows over its terms');
  }

  private addTerm(sum: Sum, factor: number, term: IntExpr): Sum {
    this.requireOpen();
    if (isVariable(term)) return this.extraction.sum(term, factor, sum);
    return sum.addSum(factor, this.sumOfTerm(term));
  }

  private sumOfTerm(term: IntExpr): Sum {
    let sum = this.sums.get(term) ?? expansionOf(this, term);
    if (sum === undefined) {
      const value = (sum = this.extraction.sum(term));
      this.tasks.push((): Work | void =>
        term instanceof Constraint
          ? relaxTruth(this, term, value)
          : relaxExpression(this, term, value),
      );
    }
    this.sums.set(term, sum);
    return sum;
  }

  /** The engine's view of the operand. If that has a variable of its own, a row says what it stands for. */
  private viewOf(operand: Operand): View {
    this.requireOpen();
    const known = this.views.get(operand);
    if (known !== undefined) return known;
    const view = this.extraction.view(operand);
    this.views.set(operand, view);
    this.tasks.push((): void =>
      this.equal(this.sum(operand).add(-view.scale, view.variable), view.offset),
    );
    return view;
  }

  /** For a value that the view has. */
  private indicatorOf(view: View, value: number): Sum {
    if (view.isFixed()) return new Sum(1);
    const variable = positive(view.variable);
    let encoding = this.encodings.get(variable);
    if (encoding === undefined)
      this.encodings.set(variable, (encoding = new Encoding(this, variable)));
    const inner = view.inner(value);
    return encoding.indicatorOf(variable === view.variable ? inner + 0 : 0 - inner).times(1);
  }
}
