import type { Constraint } from '@tutti-cp/concert';
import type { SolverContext } from '../custom/context.js';
import { requireFinished } from '../engine/returned.js';
import type { Engine } from '../engine/engine.js';
import { Constant } from '../engine/literal.js';
import { Source } from '../engine/trail.js';
import { SolverError } from '../errors.js';
import type { Brancher } from '../branching/brancher.js';
import { describeCondition, literalOf } from '../branching/condition.js';
import type { Task } from '../branching/driver.js';
import { type Agenda, type Instruction, before } from './agenda.js';
import { coverAll, leadingConstraint } from './analysis.js';
import { type GoalTree, refuseReplay } from './goal-tree.js';
import { Goal, type GoalForm, type GoalFunction } from './goal.js';
import { LimitRegion, SelectorRegion } from './region.js';
import { DomainHash, Signature, mix, shapeOf } from './signature.js';

type Form<Type> = Extract<GoalForm, { readonly type: Type }>;

/** In place of a variable, until a brancher has made its decision. */
const UNDECIDED = -1;

/** Carries out the instructions of a goal search, one at a time. */
export class Interpreter {
  /** Whether a goal has done something that may exclude solutions. */
  hasRestricted: boolean = false;
  private readonly engine: Engine;
  private readonly task: Task;
  private readonly context: SolverContext;
  private readonly tree: GoalTree;
  private licensed: Constraint | undefined = undefined;
  private domains: DomainHash | undefined = undefined;

  constructor(task: Task, context: SolverContext, tree: GoalTree) {
    this.engine = task.engine;
    this.task = task;
    this.context = context;
    this.tree = tree;
  }

  /** The engine is at a fixpoint, and the instruction has been taken off the agenda. */
  execute(step: Instruction): void {
    const { tree, engine } = this;
    const { store } = engine;
    switch (step.type) {
      case 'and':
        for (let i = step.goals.length - 1; i >= 0; i--) this.push(step.goals[i].form);
        return;
      case 'or':
        return this.choose(step);
      case 'fail':
        this.hasRestricted = true;
        return void this.context.fail(step.label as string | undefined);
      case 'license':
        return void (this.licensed = step.constraint);
      case 'constraint':
        this.hasRestricted ||= step.constraint !== this.licensed;
        this.licensed = undefined;
        return void this.context.add(step.constraint);
      case 'function':
        return this.call(step.run);
      case 'brancher':
        return this.push({ type: 'branch', brancher: step.create(this.context.extraction) });
      case 'branch':
        return this.branch(step, step.brancher);
      case 'decide':
        return void engine.trail.raise(step.variable, step.bound, Source.Decision, 0);
      case 'limit':
        return this.within(
          new LimitRegion(tree.region, step.limits, this.task.counters),
          step.goal.form,
        );
      case 'first':
        return this.firstOf(step.goal.form, false);
      case 'complete':
        return this.firstOf({ type: 'branch', brancher: step.brancher }, true);
      case 'enter':
        return void (tree.region = step.region);
      case 'cut':
        if (tree.points.cut(step.depth) && !step.isLossless) this.hasRestricted = true;
        return;
      case 'minimize':
        return this.minimize(step);
      case 'settle':
        return void store.setMax(step.selector.cost, store.min(step.selector.cost));
      case 'record':
        return this.record(step.selector);
      case 'replay':
        if (step.selector.best === undefined) tree.mustLeave = true;
        else tree.isReturning = true;
        return tree.points.replay(step.selector.best);
      case 'arrive':
        return this.arrive(step.selector);
    }
  }

  private push(first: Instruction): void {
    this.tree.agenda = { first, rest: this.tree.agenda };
  }

  private choose({ left, right, label }: Form<'or'>): void {
    const first = leadingConstraint(left);
    const second = leadingConstraint(right);
    const isTotal = coverAll(first, second);
    const side = (goal: Goal): Agenda => {
      const agenda = before(this.tree.agenda, goal.form);
      if (!isTotal) return agenda;
      return before(agenda, { type: 'license', constraint: leadingConstraint(goal) as Constraint });
    };
    const signature = this.signatureOf(first, second);
    this.tree.fork(side(left), side(right), label, { choice: undefined, signature });
  }

  /** A side that begins with no constraint may make anything of the domains, so they must repeat. */
  private signatureOf(first: Constraint | undefined, second: Constraint | undefined): number {
    if (!this.engine.store.mustRepeat) return Signature.Or;
    const domains = first !== undefined && second !== undefined ? 0 : this.hashDomains();
    return Signature.Or + mix(mix(mix(0, shapeOf(first)), shapeOf(second)), domains);
  }

  private hashDomains(): number {
    this.domains ??= new DomainHash(this.engine, this.context.modelVariables());
    return this.domains.current();
  }

  private call(run: GoalFunction): void {
    const { context, engine } = this;
    const { additions } = context;
    const events = engine.trail.size;
    const next = run(context);
    if (next === false) context.fail();
    else if (next !== undefined && next !== true) this.push(Goal.of(next).form);
    this.hasRestricted ||=
      context.additions !== additions || engine.trail.size !== events || engine.trail.failed;
  }

  private branch(again: Instruction, brancher: Brancher): void {
    const { engine, tree } = this;
    const { decision } = this.task;
    decision.variable = UNDECIDED;
    if (!requireFinished(brancher.decide(engine.store, decision), '"decide"', undefined)) return;
    if (decision.variable === UNDECIDED) {
      throw new SolverError(
        '"decide" must return what a method of its decision returned, or false',
      );
    }
    if (decision.variable <= Constant.True)
      throw new SolverError('only an episode can be abandoned, or consult a propagator');
    let { variable, bound } = decision;
    const earlier = tree.points.scripted?.choice;
    if (earlier !== undefined) {
      const literal = literalOf(engine, earlier);
      variable = engine.literals.variable(literal);
      bound = engine.literals.bound(literal);
    }
    const rest = before(tree.agenda, again);
    tree.fork(
      before(rest, { type: 'decide', variable, bound }),
      before(rest, { type: 'decide', variable: variable ^ 1, bound: 1 - bound }),
      undefined,
      { choice: describeCondition(engine, variable, bound), signature: Signature.Brancher },
    );
  }

  private within(region: LimitRegion, body: Instruction): void {
    this.push({ type: 'enter', region: region.outer });
    this.push(body);
    this.tree.region = region;
  }

  /** The region has no limits; it only keeps the body depth-first. */
  private firstOf(body: Instruction, isLossless: boolean): void {
    const { tree } = this;
    this.push({ type: 'cut', depth: tree.points.depth, isLossless });
    this.within(new LimitRegion(tree.region, {}, this.task.counters), body);
  }

  /** A choice point, whose left side explores the goal and whose right side goes to its best leaf. */
  private minimize({ goal, cost, step }: Form<'minimize'>): void {
    const { tree } = this;
    this.engine.store.requireRepetition();
    const view = this.context.extraction.viewOrRefuse(cost);
    const selector = new SelectorRegion(tree.region, view.variable, Math.ceil(step / view.scale));
    const body: Instruction[] = [
      { type: 'enter', region: selector },
      goal.form,
      { type: 'settle', selector },
    ];
    const explore = before(undefined, ...body, { type: 'record', selector });
    const rest = before(tree.agenda, { type: 'enter', region: tree.region });
    const goOn =
      tree.points.scripted === undefined
        ? before(rest, { type: 'replay', selector }, ...body, { type: 'arrive', selector })
        : before(rest, ...body);
    this.hasRestricted = true;
    tree.fork(explore, goOn, undefined, { choice: undefined, signature: Signature.Selector });
  }

  private arrive({ cost, ceiling, step }: SelectorRegion): void {
    this.tree.isReturning = false;
    this.tree.requireArrived();
    if (this.engine.store.min(cost) !== ceiling + step) refuseReplay();
  }

  private record(selector: SelectorRegion): void {
    const cost = this.engine.store.min(selector.cost);
    this.tree.mustLeave = true;
    if (cost > selector.ceiling) return;
    selector.ceiling = cost - selector.step;
    selector.best = this.tree.points.lastTurn;
  }
}
