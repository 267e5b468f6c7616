import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { Linear, type Node, Op, type Row, linearOf } from '../network/node.js';
import { eachRow } from './reading.js';

/** Fewer options than this are left as they are, unless one of them must be taken. */
const MIN_OPTIONAL = 3;

/** A decision among Booleans of which at most one holds. The value after the last stands for none. */
export interface Choice {
  readonly decision: Node;
  readonly options: readonly Node[];
}

/** Makes one decision of each such group, so that no move breaks it. Equations get first pick. */
export function* findChoices(graph: Graph): Work<Choice[]> {
  const choices: Choice[] = [];
  for (const wantsEquation of [true, false]) {
    yield* eachRow(graph, (row: Row): void => {
      const choice = (row.min === row.max) === wantsEquation ? choiceIn(row, graph) : undefined;
      if (choice !== undefined) choices.push(choice);
    });
  }
  return choices;
}

/** `Σ options = 1`, `Σ options <= 1`, or `Σ options = taken`. */
function choiceIn(row: Row, graph: Graph): Choice | undefined {
  const { inputs, weights } = row;
  const isUnit = (each: Node, i: number): boolean =>
    each.isFree && each.isBoolean && Math.abs(weights[i]) === 1;
  if (inputs.length < 2 || !inputs.every(isUnit)) return undefined;
  const positive = weights.filter((weight: number): boolean => weight > 0).length;
  const sign = 2 * positive >= inputs.length ? 1 : -1;
  const options = inputs.filter((_: Node, i: number): boolean => weights[i] === sign);
  const others = inputs.filter((_: Node, i: number): boolean => weights[i] !== sign);
  const [least, most] = (sign > 0 ? [row.min, row.max] : [row.max, row.min]).map(
    (bound: number): number => sign * (bound - row.constant),
  );
  const isNamed = others.length === 1 && options.length > 1 && least === 0 && most === 0;
  const isPlain =
    others.length === 0 && most === 1 && (least === 1 || options.length >= MIN_OPTIONAL);
  if (!isNamed && !isPlain) return undefined;
  const decision = graph.input(0, least === 1 ? options.length - 1 : options.length);
  for (const [value, option] of options.entries())
    option.become(Op.Sum, linearOf(graph.indicator(decision, value)));
  if (isNamed)
    others[0].become(Op.Sum, new Linear(1).add(-1, graph.indicator(decision, options.length)));
  row.isDropped = true;
  return { decision, options };
}
