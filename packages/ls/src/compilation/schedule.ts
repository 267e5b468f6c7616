/** Makes the starts of tasks follow from a list, so that resources and precedences always hold. */
import { type Constraint, type Operand, kinds } from '@tutti-cp/concert';
import type { Resource } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { Dispatcher, type Event, type Facility, type Use } from '../network/dispatcher.js';
import { type Graph, atMost, difference } from '../network/graph.js';
import { Linear, type Node, Op, type Row, linearOf } from '../network/node.js';
import { childOf, inputsOf, nodesBelow } from '../network/ordering.js';
import { solveFor, unknownsOf } from './definitions.js';
import { type Proposal, adopt } from './dependents.js';
import { type Arc, precedencesIn, withoutCycles } from './precedences.js';
import { append, conditionalsOf, eachRow, expanded, subjectOf } from './reading.js';
import type { Translator } from './translator.js';

interface Job {
  readonly start: Node;
  readonly duration: Node;
  readonly presence: Node;
  readonly demand: Node;
}

/** A resource, with its arguments as nodes. */
export interface Workplace extends Facility {
  readonly constraint: Constraint;
  readonly jobs: readonly Job[];
}

export function workplaceOf(
  { constraint, tasks, isMachine, isStrict }: Resource,
  { node }: Translator,
): Workplace {
  const shared = kinds.cumulative.matches(constraint) && !isMachine ? constraint.args : undefined;
  const jobs = tasks.map(
    ({ start, duration, presence }: Resource['tasks'][number], i: number): Job => ({
      start: node(start),
      duration: node(duration),
      presence: node((presence as Operand | undefined) ?? 1),
      demand: node(shared?.demands[i] ?? 1),
    }),
  );
  const setups = kinds.noOverlap.matches(constraint) ? constraint.args.setups : undefined;
  return {
    constraint,
    jobs,
    capacity: shared && node(shared.capacity),
    isStrict,
    setups,
    taskCount: jobs.length,
  };
}

export function nodesIn({ jobs, capacity }: Workplace): Node[] {
  return [
    ...jobs.flatMap((job: Job): Node[] => Object.values(job)),
    ...(capacity ? [capacity] : []),
  ];
}

/** An optional task that starts with another whenever it is present may as well always do so. */
export function* tieOptions(workplaces: readonly Workplace[], graph: Graph): Work {
  const presences = new Map<Node, Node>();
  for (const { start, presence } of workplaces.flatMap(
    ({ jobs }: Workplace): readonly Job[] => jobs,
  ))
    if (!presence.isConstant) presences.set(start, expanded(presence).inputs[0]);
  if (presences.size === 0) return;
  const proposals = new Map<Node, Proposal>();
  yield* eachRow(graph, (row: Row): void => {
    for (const { row: equation, unless } of conditionalsOf(row)) {
      const isOption = (each: Node): boolean =>
        presences.get(each) === unless[0].node && !proposals.has(each);
      const start = unless.length === 1 ? unknownsOf(equation).find(isOption) : undefined;
      if (start !== undefined)
        proposals.set(start, { form: solveFor(start, equation), replaces: [row] });
    }
  });
  yield* adopt(proposals, graph);
}

/** The variable that a start is made of, if it is one plus something else. */
function timeIn(start: Node): Node | undefined {
  const { inputs, weights } = expanded(start);
  return inputs.find((each: Node, i: number): boolean => each.isFree && weights[i] === 1);
}

/** The dispatcher, if any resource suits one, and the resources that it leaves to rows. */
export function* dispatch(
  workplaces: readonly Workplace[],
  graph: Graph,
): Work<{ dispatcher?: Dispatcher; others: Workplace[] }> {
  const times = new Set<Node>();
  for (const { start } of workplaces.flatMap(({ jobs }: Workplace): readonly Job[] => jobs))
    times.add(timeIn(start) ?? start);
  for (const time of times) if (!time.isFree) times.delete(time);
  if (times.size === 0) return { others: [...workplaces] };
  const found = yield* precedencesIn(graph, times);
  const timed = yield* readersOf(times, [...workplaces.flatMap(nodesIn), ...inputsOf(graph.rows)]);
  const isUntimed = (form: Linear, except?: Node): boolean =>
    form.inputs.every((each: Node): boolean => each === except || !timed.has(each));
  const suits = ({ jobs, capacity }: Workplace): boolean =>
    (capacity === undefined || (capacity.min >= 0 && !timed.has(capacity))) &&
    jobs.every(
      ({ start, duration, presence, demand }: Job): boolean =>
        isUntimed(expanded(start), timeIn(start)) &&
        ![duration, presence, demand].some(
          (each: Node): boolean => timed.has(each) || each.min < 0,
        ),
    );
  const taken = workplaces.filter(suits);
  const others = workplaces.filter((each: Workplace): boolean => !taken.includes(each));
  if (taken.length === 0) return { others };

  const arcs = found.filter(
    ({ lag, unless }: Arc): boolean =>
      isUntimed(lag) &&
      unless.every(({ node }: Arc['unless'][number]): boolean => !timed.has(node)),
  );
  const events = eventsOf([...times], arcs, graph);
  yield* addUses(taken, events, graph);
  const dispatcher = new Dispatcher([...events.values()], taken);
  dispatcher.node = graph.custom(dispatcher.inputs, 0, 1, (): number => dispatcher.run());
  dispatcher.node.effort = 0;
  for (const { time } of events.values()) {
    time.become(Op.Output, new Linear());
    time.source = dispatcher.node;
  }
  return { dispatcher, others };
}

/** The nodes under the roots that depend on any of the given ones, and those. */
function* readersOf(given: ReadonlySet<Node>, roots: readonly Node[]): Work<Set<Node>> {
  const readers = new Map<Node, Node[]>();
  for (const node of yield* nodesBelow(roots)) {
    for (let i = 0, child = childOf(node, 0); child; child = childOf(node, ++i))
      append(readers, child, node);
    yield 1;
  }
  const reached = new Set(given);
  for (const node of reached) for (const reader of readers.get(node) ?? []) reached.add(reader);
  return reached;
}

/** In an order that respects the precedences. */
function eventsOf(times: readonly Node[], all: readonly Arc[], graph: Graph): Map<Node, Event> {
  const { order, arcs } = withoutCycles(times, all);
  const positions = new Map(
    order.map((time: Node, position: number): [Node | undefined, number] => [time, position]),
  );
  const events = new Map(
    order.map((time: Node): [Node, Event] => [time, { time, precedences: [], uses: [] }]),
  );
  for (const { from, to, lag, guard, row } of arcs) {
    events
      .get(to)
      ?.precedences.push({ from: positions.get(from) ?? -1, lag: graph.sum(lag), guard: guard() });
    row.isDropped = true;
  }
  return events;
}

/** A task at a fixed time is an event too, which comes first and must not be pushed. */
function* addUses(workplaces: readonly Workplace[], events: Map<Node, Event>, graph: Graph): Work {
  const options = new Map<Event, Option[]>();
  for (const [resource, { jobs, capacity }] of workplaces.entries()) {
    for (const [type, job] of jobs.entries()) {
      const { start, duration, presence, demand } = job;
      const time = timeIn(start) ?? graph.input(0, 0);
      const event = events.get(time) ?? { time, precedences: [], uses: [] };
      events.set(time, event);
      const offset = graph.sum(new Linear().addAll(1, expanded(start), time));
      if (capacity !== undefined)
        graph.require(
          atMost(
            linearOf(graph.min([graph.sum(difference(demand, capacity)), duration, presence])),
          ),
        );
      const use = {
        resource: graph.constant(resource),
        offset,
        duration,
        demand,
        type: graph.constant(type),
      };
      append(options, event, { use, presence, isOnMachine: capacity === undefined });
      yield 16;
    }
  }
  for (const [{ uses }, own] of options) {
    for (const use of merged(own, graph)) uses.push(use);
    yield 8 * own.length;
  }
}

interface Option {
  readonly use: Use;
  readonly presence: Node;
  readonly isOnMachine: boolean;
}

/** Tasks on machines of which one decision picks at most one become one use, whatever their number. */
function merged(options: readonly Option[], graph: Graph): Use[] {
  const uses: Use[] = [];
  const picked = new Map<Node, Use[]>();
  for (const { use, presence, isOnMachine } of options) {
    const { inputs, weights } = expanded(presence);
    const subject = inputs.length === 1 && weights[0] === 1 ? subjectOf(inputs[0]) : undefined;
    const byValue = subject && isOnMachine ? (picked.get(subject) ?? []) : undefined;
    const at = subject ? inputs[0].constant - subject.min : -1;
    if (subject === undefined || byValue === undefined || at < 0 || byValue[at] !== undefined) {
      uses.push({ ...use, resource: graph.sum(linearOf(presence, use.resource.min + 1).plus(-1)) });
      continue;
    }
    byValue[at] = use;
    picked.set(subject, byValue);
  }
  for (const [subject, byValue] of picked) {
    const pick = (part: Exclude<keyof Use, 'demand'>): Node => {
      const absent = graph.constant(part === 'resource' ? -1 : 0);
      const length = subject.max - subject.min + 1;
      const items = Array.from(
        { length },
        (_: unknown, at: number): Node => byValue[at]?.[part] ?? absent,
      );
      return graph.element(items, linearOf(subject).plus(-subject.min));
    };
    uses.push({
      resource: pick('resource'),
      offset: pick('offset'),
      duration: pick('duration'),
      demand: graph.constant(1),
      type: pick('type'),
    });
  }
  return uses;
}
