import {
  type Constraint,
  type IntVar,
  type Model,
  type Objective,
  type Operand,
  type Range,
  operandsOf,
} from '@tutti-cp/concert';
import { type Resource, structureOf } from '@tutti-cp/concert/structure';
import type { Measure, Work } from '@tutti-cp/solver';
import type { Dispatcher } from '../network/dispatcher.js';
import { atMost } from '../network/graph.js';
import { Network } from '../network/network.js';
import { type Node, Op, linearOf } from '../network/node.js';
import { wire } from '../network/wiring.js';
import { type Choice, findChoices } from './choices.js';
import { defineCases, defineFunctions, defineSums } from './definitions.js';
import { gradeClauses } from './degrees.js';
import { distinctIn } from './distinct.js';
import { guideFor, targetsFor } from './guide.js';
import { narrow } from './narrowing.js';
import { followPaths } from './paths.js';
import { countDemands, gatherDemands } from './demands.js';
import { definePushed } from './pushes.js';
import { expanded } from './reading.js';
import { Ring } from './ring.js';
import { RULES } from './rules.js';
import { type Workplace, dispatch, nodesIn, tieOptions, workplaceOf } from './schedule.js';
import { Translator } from './translator.js';

/** The terms of a graph beyond which local search leaves a model alone, for the sake of memory. */
const MAX_SIZE = 2_500_000;
/** With more tasks on one resource, a single move would take too long. */
const MAX_TASKS = 4000;

/** A model as local search sees it. */
export interface Compiled {
  readonly model: Model;
  readonly network: Network;
  /** The node of each variable, by its index, and of each objective as something to be made small. */
  readonly variables: readonly Node[];
  readonly costs: readonly Node[];
  /** The rows from this one on have no limit until they are given one, which then holds for the first cost. */
  readonly targets: number;
  /** The decisions that belong to no tour, in the order of their variables. */
  readonly decisions: readonly Node[];
  readonly choices: readonly Choice[];
  /** Decisions that must all differ. */
  readonly distinct: readonly (readonly Node[])[];
  readonly rings: readonly Ring[];
  readonly dispatcher: Dispatcher | undefined;
  /** The node of a variable, or of an argument of a constraint whose measure has a move. */
  node(operand: Operand): Node;
}

/** What is to be compiled in place of the whole model. The `held` variables, with their ranges, are set from outside. */
export interface Part {
  readonly constraints: readonly Constraint[];
  readonly objectives: readonly Objective[];
  readonly held: ReadonlyMap<IntVar, Range>;
}

/**
 * Decides what is searched and what is computed. Unless `isPlain`, that may leave solutions out: a task
 * never waits of its own accord, for one. Gives nothing for a model that is too large.
 */
export function* compile(
  model: Model,
  measures: readonly Measure[],
  isPlain: boolean,
  part?: Part,
): Work<Compiled | undefined> {
  if (model.variables.length + model.constraints.size > MAX_SIZE / 8) return undefined;
  const { conjuncts, tours, resources } = structureOf(model, part);
  if (resources.some(({ tasks }: Resource): boolean => tasks.length > MAX_TASKS)) return undefined;
  const translator = new Translator(model, RULES, measures);
  const { graph, node } = translator;
  for (const [{ index }, [min, max]] of part?.held ?? [])
    translator.variables[index] = Object.assign(graph.input(min, max), { isHeld: true });
  const isTooLarge = (): boolean => graph.size > MAX_SIZE || translator.hasGivenUp;
  const rings: Ring[] = [];
  for (const tour of tours) {
    // A second tour over as many nodes is most likely the first one backwards.
    const isTwin = ({ successors }: Ring): boolean => successors.length === tour.places?.length;
    const ring = rings.some(isTwin) ? undefined : yield* Ring.claim(tour, translator);
    if (ring !== undefined) rings.push(ring);
  }
  const workplaces: Workplace[] = [];
  for (const resource of isPlain ? [] : resources.filter(isTotal)) {
    yield* translator.prepare(resource.constraint);
    workplaces.push(workplaceOf(resource, translator));
  }
  const seenTo = new Set<Constraint>([
    ...rings.map(({ tour }: Ring): Constraint => tour.constraint),
    ...workplaces.map(({ constraint }: Workplace): Constraint => constraint),
  ]);
  for (const constraint of conjuncts) {
    if (!seenTo.has(constraint)) yield* require(constraint, translator);
    if (isTooLarge()) return undefined;
  }
  const costs: Node[] = [];
  for (const { expression, sense } of (part ?? model).objectives) {
    yield* translator.prepare(expression);
    costs.push(graph.sum(linearOf(node(expression), sense === 'minimize' ? 1 : -1)));
    for (const row of translator.definedness([expression])) graph.require(row);
  }
  if (isTooLarge()) return undefined;
  const variables = model.variables.map(node);
  yield variables.length;

  const { choices, dispatcher } = yield* findDependents(
    translator,
    costs,
    rings,
    workplaces,
    isPlain,
  );
  yield* gradeClauses(graph);
  if (isTooLarge()) return undefined;

  const hasMove = new Set<unknown>(
    measures
      .filter(({ move }: Measure): boolean => move !== undefined)
      .map(({ kind }: Measure): unknown => kind),
  );
  const watched = conjuncts
    .filter(({ kind }: Constraint): boolean => hasMove.has(kind))
    .flatMap(operandsOf)
    .map(node);
  const distinct = conjuncts.flatMap((each: Constraint): Node[][] => distinctIn(each, translator));
  const decisions = decisionsAmong(variables, choices);
  const guide = guideFor(costs, graph);
  const structural = rings.flatMap(({ successors, predecessors }: Ring): Node[] => [
    ...successors,
    ...predecessors,
  ]);
  const times = dispatcher?.events.map(({ time }: { time: Node }): Node => time) ?? [];
  // These come last, since the bounds that they uphold would make them look needless.
  for (const time of times) graph.rows.push(atMost(linearOf(time), time.max));
  const targetRows = costs.slice(0, 1).flatMap(targetsFor);
  for (const row of targetRows) graph.rows.push(row);
  const kept = [
    ...[...variables, ...watched].map(carrierOf),
    ...costs,
    ...decisions,
    ...structural,
    ...times,
  ];
  const network = new Network(
    yield* wire(graph.rows, [guide], kept),
    guide,
    dispatcher?.cellCount ?? 0,
  );
  dispatcher?.attach(network);
  const targets = network.violations.rows.length - targetRows.length;
  return {
    model,
    network,
    variables,
    costs,
    targets,
    decisions,
    choices,
    distinct,
    rings,
    dispatcher,
    node,
  };
}

function isTotal({ constraint }: Resource): boolean {
  return !constraint.partial;
}

function* require(constraint: Constraint, translator: Translator): Work {
  const { graph } = translator;
  yield* translator.prepare(constraint);
  let { size } = graph;
  for (const row of translator.rows(constraint)) {
    graph.require(row);
    yield 1 + graph.size - size;
    ({ size } = graph);
  }
}

/** The order matters: each step takes variables that a later one would serve less well. */
function* findDependents(
  translator: Translator,
  costs: readonly Node[],
  rings: readonly Ring[],
  workplaces: readonly Workplace[],
  isPlain: boolean,
): Work<{ choices: Choice[]; dispatcher?: Dispatcher }> {
  const { graph } = translator;
  const fixtures = workplaces.flatMap(nodesIn);
  const starts = new Set(
    workplaces.flatMap(({ jobs }: Workplace): Node[] =>
      jobs.flatMap(({ start }: { start: Node }): Node[] => expanded(start).inputs),
    ),
  );
  yield* narrow(graph);
  yield* narrow(graph);
  yield* defineFunctions(graph, starts);
  const choices = yield* findChoices(graph);
  if (isPlain) {
    yield* defineSums(graph, starts);
    return { choices };
  }
  yield* gatherDemands(graph);
  // Half reifications would hide what the next steps look for.
  yield* definePushed(graph, costs, fixtures, ({ isBoolean }: Node): boolean => isBoolean);
  for (const ring of rings) yield* followPaths(ring, graph);
  yield* tieOptions(workplaces, graph);
  yield* defineCases(graph);
  yield* defineSums(graph, starts);
  const { dispatcher, others } = yield* dispatch(workplaces, graph);
  for (const { constraint } of others) yield* require(constraint, translator);
  yield* countDemands(graph);
  yield* definePushed(graph, costs, dispatcher?.node.inputs ?? [], (): boolean => true);
  yield* narrow(graph);
  return { choices, dispatcher };
}

/** The node that holds what is needed to tell this one's value. */
function carrierOf(node: Node): Node {
  let carrier = node;
  while (carrier.op === Op.Sum && carrier.inputs.length === 1) [carrier] = carrier.inputs;
  return carrier;
}

function decisionsAmong(variables: readonly Node[], choices: readonly Choice[]): Node[] {
  const byOption = new Map(
    choices.map(({ options, decision }: Choice): [Node, Node] => [options[0], decision]),
  );
  return variables
    .map((each: Node): Node => byOption.get(each) ?? each)
    .filter(({ isFree }: Node): boolean => isFree);
}
