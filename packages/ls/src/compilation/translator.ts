import {
  Constraint,
  type ConstraintKind,
  Domain,
  type ExpressionKind,
  type IntExpr,
  type IntVar,
  type Model,
  MAX_VALUE,
  type Operand,
  type ValueOf,
  isVariable,
  kinds,
  operandsOf,
  postOrder,
} from '@tutti-cp/concert';
import { isTour, nodesUnder } from '@tutti-cp/concert/structure';
import type { Measure, Work } from '@tutti-cp/solver';
import { Graph, atMost, difference, equalsZero } from '../network/graph.js';
import { Linear, type Memory, type Node, Row, linearOf } from '../network/node.js';

/** What a kind of constraint asks for; nothing if only its predicate can tell. */
export type Rule<Args = never> = (args: Args, translator: Translator) => Iterable<Row> | undefined;

/** Expressions up to this depth and number of operands are translated in one go. */
const SHALLOW = 8;
const SHORT = 64;
/** More operands than this, but for a sum's, or a predicate on more, would make one step too long to pause. */
const MAX_OPERANDS = 20_000;
const MAX_SCOPE = 2000;

/** Turns expressions into nodes, and constraints into rows. A node has a value even where its expression has none. */
export class Translator {
  readonly graph: Graph = new Graph();
  readonly model: Model;
  /** Once true, it has left out a part of the model that is too large. */
  hasGivenUp: boolean = false;
  /** By index. Those of a tour are put here before they are asked for. */
  readonly variables: (Node | undefined)[];
  private readonly nodes: Map<IntExpr, Node> = new Map();
  /** For each expression that may be undefined, a number that is positive where it is. */
  private readonly faults: Map<IntExpr, Node> = new Map();
  private readonly rules: ReadonlyMap<unknown, Rule>;
  private readonly measures: ReadonlyMap<unknown, Measure>;

  constructor(model: Model, rules: ReadonlyMap<unknown, Rule>, measures: readonly Measure[]) {
    this.model = model;
    this.variables = new Array(model.variables.length).fill(undefined);
    this.rules = rules;
    this.measures = new Map(measures.map((each: Measure): [unknown, Measure] => [each.kind, each]));
  }

  readonly node = (operand: Operand): Node => {
    if (typeof operand === 'number') return this.graph.constant(operand);
    if (isVariable(operand)) return (this.variables[operand.index] ??= this.declare(operand));
    const known = this.nodes.get(operand);
    if (known !== undefined) return known;
    if (operand.depth <= SHALLOW) return this.build(operand);
    for (const each of postOrder([operand], this.isNew)) this.build(each);
    return this.nodes.get(operand) as Node;
  };

  /** Translates what lies under the expression, in steps. */
  *prepare(root: IntExpr): Work {
    const operands = operandsOf(root);
    if (root.depth <= 2 && operands.length <= SHORT) return;
    for (const operand of operands) {
      const isSmall = operand.depth <= 1 || !this.isNew(operand);
      for (const each of isSmall ? [operand] : yield* nodesUnder(operand, this.isNew)) {
        const { size } = this.graph;
        this.node(each);
        yield 1 + this.graph.size - size;
      }
    }
  }

  /** The rows that all hold exactly where the constraint does. */
  rows(constraint: Constraint): Iterable<Row> {
    const rows = this.ownRows(constraint);
    return constraint.partial ? [...rows, ...this.definedness(operandsOf(constraint))] : rows;
  }

  /** The rows that hold where all these have a value. */
  definedness(operands: readonly Operand[]): Row[] {
    const faults = new Linear();
    for (const each of operands) faults.add(1, this.faultOf(each));
    return faults.inputs.length === 0 && faults.constant === 0 ? [] : [atMost(faults)];
  }

  /** A node that calls `formula` whenever one of the operands has changed. */
  custom(
    operands: readonly IntExpr[],
    min: number,
    max: number,
    formula: (value: ValueOf) => number,
  ): Node {
    if (operands.length > MAX_SCOPE) return this.giveUp();
    const inputs = operands.map(this.node);
    let current: Memory;
    const value = (operand: Operand): number => {
      if (typeof operand === 'number') return operand;
      if (!this.isNew(operand)) return current.valueOf(this.node(operand));
      const { kind, args } = operand;
      return operand instanceof Constraint
        ? Number((kind as ConstraintKind).holds(args, value, this.model))
        : (kind as ExpressionKind).evaluate(args, value);
    };
    return this.graph.custom(inputs, min, max, (memory: Memory): number => {
      current = memory;
      const result = formula(value);
      return result >= min ? Math.min(result, max) : min;
    });
  }

  private readonly isNew = (each: IntExpr): boolean => !isVariable(each) && !this.nodes.has(each);

  private giveUp(): Node {
    this.hasGivenUp = true;
    return this.graph.constant(0);
  }

  private declare({ domain }: IntVar): Node {
    const node = this.graph.input(domain.min, domain.max);
    node.narrow(domain);
    return node;
  }

  private build(expression: IntExpr): Node {
    const node =
      expression instanceof Constraint
        ? this.graph.holds([...this.rows(expression)])
        : this.valueOf(expression);
    this.nodes.set(expression, node);
    if (expression.partial && !(expression instanceof Constraint))
      this.faults.set(expression, this.findFault(expression));
    return node;
  }

  private valueOf(expression: IntExpr): Node {
    const { graph, node } = this;
    if (kinds.linear.matches(expression)) {
      const { coefficients, terms } = expression.args;
      const linear = new Linear();
      for (let i = 0; i < terms.length; i++) {
        const term = terms[i];
        if (typeof term === 'number') linear.plus(coefficients[i] * term);
        else linear.add(coefficients[i], node(term));
      }
      return graph.sum(linear);
    }
    if (operandsOf(expression).length > MAX_OPERANDS) return this.giveUp();
    if (kinds.element.matches(expression)) {
      const { items, index } = expression.args;
      if (items.length === 0) return graph.constant(0);
      const isTable = items.every((item: Operand): item is number => typeof item === 'number');
      const at = linearOf(node(index));
      return isTable ? graph.lookup(items, at) : graph.element(items.map(node), at);
    }
    if (kinds.conditional.matches(expression)) {
      const { condition, whenTrue, whenFalse } = expression.args;
      return graph.element([node(whenFalse), node(whenTrue)], linearOf(node(condition)));
    }
    if (kinds.count.matches(expression)) {
      const target = node(expression.args.target);
      const total = new Linear();
      for (const term of expression.args.terms)
        total.add(1, graph.isZero(difference(node(term), target)));
      return graph.sum(total);
    }
    if (kinds.max.matches(expression)) return graph.max(expression.args.terms.map(node));
    if (kinds.min.matches(expression)) return graph.min(expression.args.terms.map(node));
    if (kinds.abs.matches(expression)) return graph.abs(linearOf(node(expression.args.term)));
    const { left, right } = expression.args as { left: Operand; right: Operand };
    if (kinds.times.matches(expression)) return graph.times(node(left), node(right));
    const isArithmetic = [kinds.div, kinds.mod, kinds.pow].some(
      (each: unknown): boolean => each === expression.kind,
    );
    return isArithmetic
      ? this.byFormula(expression, node(left), node(right))
      : this.byMeaning(expression, -MAX_VALUE, MAX_VALUE);
  }

  /** A quotient, remainder or power. */
  private byFormula(expression: IntExpr, left: Node, right: Node): Node {
    const { kind } = expression;
    const size = ({ min, max }: Node): number => Math.max(-min, max, 1);
    let most = size(left);
    if (kind === kinds.mod) most = Math.min(most, size(right));
    if (kind === kinds.pow) most = Math.min(most ** size(right), Number.MAX_SAFE_INTEGER);
    const least = left.min >= 0 && right.min >= 0 ? 0 : -most;
    return this.byMeaning(expression, least, most);
  }

  private byMeaning(expression: IntExpr, least: number, most: number): Node {
    const { kind, args } = expression;
    const evaluate = (value: ValueOf): number => (kind as ExpressionKind).evaluate(args, value) + 0;
    return this.custom(operandsOf(expression), least, most, evaluate);
  }

  private faultOf(operand: Operand): Node {
    this.node(operand);
    return this.faults.get(operand as IntExpr) ?? this.graph.constant(0);
  }

  private findFault(expression: IntExpr): Node {
    const { graph } = this;
    if (kinds.conditional.matches(expression)) {
      const { condition, whenTrue, whenFalse } = expression.args;
      const faults = [this.faultOf(whenFalse), this.faultOf(whenTrue)];
      return graph.element(faults, linearOf(this.node(condition)));
    }
    const faults = new Linear();
    for (const operand of operandsOf(expression)) faults.add(1, this.faultOf(operand));
    const condition = (expression.kind as ExpressionKind).definedWhen?.(expression.args);
    if (condition !== undefined) faults.add(-1, this.node(condition)).plus(1);
    return graph.sum(faults);
  }

  private ownRows(constraint: Constraint): Iterable<Row> {
    const { graph, node } = this;
    const total = (operands: readonly Operand[]): Linear =>
      operands.reduce(
        (sum: Linear, each: Operand): Linear =>
          kinds.not.matches(each)
            ? sum.add(-1, node(each.args.operand)).plus(1)
            : sum.add(1, node(each)),
        new Linear(),
      );
    if (isVariable(constraint as Operand)) return [new Row(total([constraint]), 1, Infinity)];
    if (kinds.or.matches(constraint))
      return [new Row(total(constraint.args.operands), 1, Infinity)];
    if (kinds.not.matches(constraint)) return [atMost(total([constraint.args.operand]))];
    if (kinds.and.matches(constraint)) {
      const { operands } = constraint.args;
      return [new Row(total(operands), operands.length, Infinity)];
    }
    if (kinds.xor.matches(constraint)) {
      const { operands } = constraint.args;
      const isEven = [0, ...operands].map((_: Operand, count: number): number => 1 - (count & 1));
      return [atMost(linearOf(graph.lookup(isEven, total(operands))))];
    }
    if (kinds.iff.matches(constraint))
      return [equalsZero(difference(node(constraint.args.left), node(constraint.args.right)))];
    if (kinds.member.matches(constraint))
      return graph.membership(total([constraint.args.term]), Domain.union(constraint.args.ranges));
    if (!kinds.compare.matches(constraint)) return this.globalRows(constraint);
    const { left, relation, right } = constraint.args;
    const excess = difference(node(left), node(right));
    if (relation === 'ne') return [atMost(linearOf(graph.isZero(excess)))];
    if (relation === 'eq') return [equalsZero(excess)];
    const gap = relation === 'lt' || relation === 'gt' ? 1 : 0;
    const isUpper = relation === 'le' || relation === 'lt';
    return [isUpper ? atMost(excess, 0 - gap) : new Row(excess, gap, Infinity)];
  }

  private globalRows(constraint: Constraint): Iterable<Row> {
    const { args } = constraint;
    const kind = constraint.kind as ConstraintKind;
    const measure = this.measures.get(kind);
    const rows =
      measure?.violations?.(args).map((each: Operand): Row => atMost(linearOf(this.node(each)))) ??
      this.rules.get(kind)?.(args as never, this);
    if (rows !== undefined) return rows;
    const scope = this.scopeOf(constraint);
    const variables = scope.filter(isVariable);
    const degree = (value: ValueOf): number => {
      // A computed variable may stray from its domain, and a predicate need not be ready for that.
      if (!variables.every((each: IntVar): boolean => each.domain.has(value(each)))) return 1;
      return Math.ceil(
        measure?.degree?.(args, value) ?? Number(!kind.holds(args, value, this.model)),
      );
    };
    const most = measure?.degree === undefined ? 1 : Number.MAX_SAFE_INTEGER;
    return [atMost(linearOf(this.custom(scope, 0, most, degree)))];
  }

  /** What a predicate may read: all that lies under it, and the boxes that others put in a container. */
  private scopeOf(constraint: Constraint): IntExpr[] {
    const others = kinds.boxNotOverlap.matches(constraint)
      ? this.model.occurrences(kinds.boxContains)
      : [];
    const operands = [constraint, ...others].flatMap(operandsOf);
    const isFlat = this.rules.has(constraint.kind) && !operands.some(kinds.box.matches);
    return isFlat || isTour(constraint) ? operands : postOrder(operands);
  }
}
