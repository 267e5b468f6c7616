import type { Compiled } from '../compilation/compile.js';
import type { Ring } from '../compilation/ring.js';
import { type Node, Op } from '../network/node.js';

/** What local search has made of a model, in words. */
export function structuresOf({
  rings,
  dispatcher,
  choices,
  distinct,
  variables,
}: Compiled): string[] {
  const isChosen = new Set(
    choices.flatMap(({ options }: Compiled['choices'][number]): readonly Node[] => options),
  );
  const isComputed = (node: Node): boolean =>
    node.op !== Op.Input && !isChosen.has(node) && (node.inputs.at(0)?.place ?? -1) < 0;
  const counted: [count: number, what: string][] = [
    ...rings.map(({ successors }: Ring): [number, string] => [
      successors.length,
      'nodes on a tour',
    ]),
    [dispatcher?.events.length ?? 0, 'times that follow from an order of tasks'],
    [choices.length, 'choices among Booleans'],
    [distinct.length, 'groups of different values'],
    [variables.filter(isComputed).length, 'computed variables'],
  ];
  return counted.flatMap(([count, what]: [number, string]): string | [] =>
    count > 0 ? `${what}: ${count}` : [],
  );
}
