/** Variables that equations determine. */
import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { Linear, type Node, Op, type Row, linearOf } from '../network/node.js';
import { type Proposal, adopt } from './dependents.js';
import { append, conditionalsOf, eachRow, subjectOf, tourIndexOf } from './reading.js';

/** What the variable is where the row's form is at its bound. Its weight must be 1 or -1. */
export function solveFor(variable: Node, row: Row): Linear {
  const weight = row.weights[row.inputs.indexOf(variable)];
  const bound = row.max < Infinity ? row.max : row.min;
  return new Linear(weight * bound).addAll(-weight, row, variable);
}

/** The variables that an equation can be solved for. */
export function unknownsOf({ inputs, weights, min, max }: Row): Node[] {
  if (min !== max) return [];
  return inputs.filter(
    ({ isFree }: Node, i: number): boolean => isFree && Math.abs(weights[i]) === 1,
  );
}

function* defineBy(graph: Graph, choose: (row: Row, open: Node[]) => Node | undefined): Work {
  const proposals = new Map<Node, Proposal>();
  yield* eachRow(graph, (row: Row): void => {
    if (row.min !== row.max) return;
    const open = unknownsOf(row).filter((each: Node): boolean => !proposals.has(each));
    const variable = open.length === 0 ? undefined : choose(row, open);
    if (variable !== undefined)
      proposals.set(variable, { form: solveFor(variable, row), replaces: [row] });
  });
  yield* adopt(proposals, graph);
}

/** `y = f(…)`, where `y` is the only plain variable. One that is handed on along a tour is left to that. */
export function defineFunctions(graph: Graph, kept: ReadonlySet<Node>): Work {
  return defineBy(graph, ({ inputs }: Row, [variable]: Node[]): Node | undefined => {
    const isInTheWay = (each: Node): boolean =>
      each.op === Op.Input
        ? each !== variable
        : each.op === Op.Element &&
          tourIndexOf(each) !== undefined &&
          each.source?.inputs.includes(variable) === true;
    return inputs.some(isInTheWay) || kept.has(variable) ? undefined : variable;
  });
}

/**
 * Any other equation, for the variable that can best take up what the others do: the one with the most
 * values, or else the only one on its side. Among equals, none is: there a swap keeps the equation.
 */
export function defineSums(graph: Graph, kept: ReadonlySet<Node>): Work {
  return defineBy(graph, (row: Row, open: Node[]): Node | undefined => {
    const { inputs, weights } = row;
    const positive = weights.filter((weight: number): boolean => weight > 0).length;
    const isAlone = (weight: number): boolean =>
      (weight > 0 ? positive : inputs.length - positive) === 1;
    const alone = new Set(inputs.filter((_: Node, i: number): boolean => isAlone(weights[i])));
    const rankOf = (each: Node): number =>
      kept.has(each) ? 0 : (each.max - each.min) * (alone.has(each) ? 2 : 1);
    const best = open.reduce((a: Node, b: Node): Node => (rankOf(b) >= rankOf(a) ? b : a));
    const equals = open.filter((each: Node): boolean => rankOf(each) === rankOf(best)).length;
    const rivals = inputs.filter(({ isFree }: Node): boolean => isFree).length;
    const isSmall = best.isBoolean && rivals > 2 && !alone.has(best);
    return isSmall || (equals > MAX_EQUALS && best.max - best.min < WIDE) ? undefined : best;
  });
}

const MAX_EQUALS = 3;
const WIDE = 100;

/** `x = v → y = e`, for every value `v` of `x`. */
export function* defineCases(graph: Graph): Work {
  interface Case {
    readonly subject: Node;
    readonly value: number;
    readonly form: Linear;
    readonly row: Row;
  }
  const cases = new Map<Node, Case[]>();
  yield* eachRow(graph, (row: Row): void => {
    for (const { row: equation, unless } of row.inputs.length === 2 ? conditionalsOf(row) : []) {
      if (unless.length !== 1) continue;
      const [{ node, truth }] = unless;
      const subject = truth ? undefined : subjectOf(node);
      const value = subject === undefined ? Number(!truth) : node.constant;
      for (const variable of unknownsOf(equation))
        append(cases, variable, {
          subject: subject ?? node,
          value,
          form: solveFor(variable, equation),
          row,
        });
    }
  });
  const proposals = new Map<Node, Proposal>();
  for (const [variable, all] of cases) {
    const [{ subject }] = all;
    const own = new Map<number, Case>();
    for (const each of all)
      if (each.subject === subject && subject.has(each.value)) own.set(each.value, each);
    if (own.size !== subject.max - subject.min + 1) continue;
    const ordered = [...own.values()].sort((a: Case, b: Case): number => a.value - b.value);
    const items = ordered.map(({ form }: Case): Node => graph.sum(form));
    proposals.set(variable, {
      form: linearOf(graph.element(items, linearOf(subject).plus(-subject.min))),
      replaces: ordered.map(({ row }: Case): Row => row),
    });
    yield 4 * all.length;
  }
  yield* adopt(proposals, graph);
}
