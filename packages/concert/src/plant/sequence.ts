import { Domain, MAX_VALUE } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { Model } from '../model.js';
import { asExpression, conditional, scalarProduct } from '../operators.js';
import { requireOptions } from '../options.js';
import type { Task } from '../scheduling/interval.js';
import type { Solution } from '../solution.js';
import type { IntVar } from '../variable.js';
import { type SequenceArgs, sequenceKind } from './sequence-kind.js';

export interface SequenceOptions {
  /** The type of each task. By default each has its own, which is its index. */
  readonly types?: readonly number[];
  /** `setups[a][b]` is the least time between a task of type `a` and one of type `b` that comes directly after it. */
  readonly setups?: readonly (readonly number[])[];
  /** What that change costs. */
  readonly costs?: readonly (readonly number[])[];
  /** The type that the machine is set up for at time 0. Without it, the first task needs no set-up. */
  readonly initial?: number;
  readonly name?: string;
}

/** The order of the tasks on one machine. A task is given as itself or by its index, and -1 stands for none. */
export class Sequence<Member extends Task = Task> {
  readonly tasks: readonly Member[];
  /** The sum of the `costs` between neighbours. */
  readonly setupCost: IntExpr;
  private readonly args: SequenceArgs;
  private indices: Map<Task, number> | undefined = undefined;

  /** @internal */
  constructor(tasks: readonly Member[], args: SequenceArgs) {
    this.tasks = [...tasks];
    this.args = args;
    this.setupCost = asExpression(args.cost);
  }

  /** The index of the first task. */
  get first(): IntExpr {
    const first = this.successorOf(this.tasks.length);
    return conditional(first.lt(this.tasks.length), first, -1);
  }

  get last(): IntExpr {
    const { tasks } = this;
    const ends = tasks.map((_: Task, i: number): Constraint =>
      this.successorOf(i).eq(tasks.length),
    );
    return scalarProduct([...ends.map((_: Operand, i: number): number => i + 1), -1], [...ends, 1]);
  }

  /** The index of the task directly after it. */
  next(task: Member | number): IntExpr {
    const index = this.indexOf('next', task);
    const next = this.successorOf(index);
    return conditional(next.lt(this.tasks.length).and(next.ne(index)), next, -1);
  }

  /** From 0, and -1 for an absent task. */
  position(task: Member | number): IntExpr {
    return asExpression(this.args.positions[this.indexOf('position', task)]);
  }

  /** The tasks that are present, from first to last. */
  order(solution: Solution): Member[] {
    const positions = solution.values(this.args.positions);
    const order: Member[] = [];
    for (const [i, task] of this.tasks.entries()) if (positions[i] >= 0) order[positions[i]] = task;
    return order;
  }

  private successorOf(index: number): IntExpr {
    return asExpression(this.args.next[index]);
  }

  private indexOf(caller: string, task: Member | number): number {
    this.indices ??= new Map(this.tasks.map((each: Task, i: number): [Task, number] => [each, i]));
    const index = typeof task === 'number' ? task : this.indices.get(task);
    if (index !== undefined && index in this.tasks) return index;
    throw new ModelError(`${caller}: ${describe(task)} is no task of this sequence`);
  }
}

/** Adds to the model that the tasks which are present run one at a time, each for a time of 1 or more, with set-ups between. */
export function sequence<Member extends Task>(
  model: Model,
  tasks: readonly Member[],
  options: SequenceOptions = {},
): Sequence<Member> {
  if (!(model instanceof Model))
    throw new ModelError(`sequence: expected a model, but got ${describe(model)}`);
  if (!Array.isArray(tasks))
    throw new ModelError(`sequence: expected an array, but got ${describe(tasks)}`);
  const { setups, costs, initial, name } = requireOptions('sequence', options, [
    'types',
    'setups',
    'costs',
    'initial',
    'name',
  ]);
  const { length } = tasks;
  const given = {
    tasks: tasks as SequenceArgs['tasks'],
    types: options.types ?? [...tasks.keys()],
    setups,
    costs,
    initial,
  };
  const zeros = new Array<number>(length).fill(0);
  // A mistake is to be found before the model has new variables.
  const { args } = sequenceKind.create({
    ...given,
    next: [0, ...zeros],
    positions: zeros,
    cost: 0,
  });
  const dearest = ((args as SequenceArgs).costs ?? [])
    .flat()
    .reduce((a: number, b: number): number => Math.max(a, b), 0);
  const variables = (count: number, domain: Domain, part: string): IntVar[] =>
    model.intVars(count, domain, name && `${name}.${part}`);
  const constraint = sequenceKind.create({
    ...given,
    next: variables(length + 1, Domain.range(0, length), 'next'),
    positions: variables(length, Domain.range(-1, length - 1), 'position'),
    cost:
      dearest === 0
        ? 0
        : model.intVar(0, Math.min(MAX_VALUE, dearest * length), name && `${name}.setupCost`),
  });
  model.add(constraint.setName(name ?? ''));
  return new Sequence(tasks, constraint.args as SequenceArgs);
}
