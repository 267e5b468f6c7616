/** Moves on the list of a dispatcher. They act on the chain of events that the one they start from waited for. */
import type { Event, Facility, Precedence, Use } from '../network/dispatcher.js';
import { Network } from '../network/network.js';
import { type Node, Op } from '../network/node.js';
import type { Agenda } from './agenda.js';
import type { Decisions } from './decisions.js';
import { type Field, type Move, shortLength } from './move.js';
import { Reinsertion, valueAt } from './reinsertion.js';

/** The list is sorted once in so many moves. */
const SORTING = 64;

export function scheduleMoves(field: Field, agenda: Agenda, decisions: Decisions): Move[] {
  const { network, random, blame } = field;
  const { dispatcher, count } = agenda;
  const { events } = dispatcher;
  const starts = events.map(({ time }: Event): Node => time);
  const reinsertion = new Reinsertion(field, agenda, decisions);
  const path: number[] = [];
  const levers = events.map(({ uses, precedences }: Event): Node[] =>
    [
      ...uses.flatMap(({ resource, duration, demand }: Use): Node[] => [
        resource,
        duration,
        demand,
      ]),
      ...precedences.flatMap(({ lag, guard }: Precedence): Node[] => [lag, guard]),
    ].filter(({ isConstant }: Node): boolean => !isConstant),
  );

  /** Fills `path` with the chain that ends in the event, last first, and gives a place on it. */
  function critical(last: number): number {
    path.length = 0;
    for (let event = last; event >= 0 && path.length < count; event = agenda.causeOf(event))
      path.push(event);
    network.steps += path.length >> 1;
    return random.below(path.length);
  }

  /** An event overtakes some of those that it waited for on a resource, or one of those falls behind it. */
  function overtake(at: number): boolean {
    const waits = (i: number): boolean =>
      i + 1 < path.length && !agenda.precedes(path[i + 1], path[i]);
    let late = critical(at);
    for (let left = path.length; left > 0 && !waits(late); left--) late = (late + 1) % path.length;
    if (!waits(late)) return false;
    let early = late + 1;
    const isForward = random.below(2) === 0;
    // Within a block of the path, only a move to one of its ends can shorten it.
    for (let more = random.below(2) === 0 ? count : random.below(3); more > 0; more--) {
      if (isForward && waits(early)) early++;
      else if (!isForward && late > 0 && waits(late - 1)) late--;
      else break;
    }
    const [from, to] = [agenda.positionOf(path[late]), agenda.positionOf(path[early])];
    return from > to && (isForward ? agenda.move(from, to) : agenda.move(to, from));
  }

  function shift(event: number): boolean {
    const from = agenda.positionOf(event);
    const distance = Math.ceil((count / 2) ** random.fraction());
    return agenda.move(
      from,
      Math.max(0, Math.min(count - 1, random.below(2) === 0 ? from + distance : from - distance)),
    );
  }

  /** Changes a decision that the event depends on: its machine, its mode, whether it is there. */
  function alter(event: number): boolean {
    const own = levers[event];
    const lever = own.length > 0 ? own[random.below(own.length)] : undefined;
    const decision = lever && blame.ofNode(lever, network.valueOf(lever) > lever.min ? -1 : 1);
    if (decision === undefined || !decisions.has(decision)) return false;
    return decisions.change(
      decision.slot,
      decisions.other(decision.slot, random.below(2) === 0 ? blame.wish : NaN),
    );
  }

  function reassign(at: number): boolean {
    const event = path[critical(at)];
    if (!alter(event)) return false;
    if (random.below(2) === 0) shift(event);
    return true;
  }

  /** Two events that are close in time change their resources at once. */
  function reassignTwo(at: number): boolean {
    const event = path[critical(at)];
    const position =
      agenda.positionOf(event) + (2 * random.below(2) - 1) * shortLength(count, 0.9, random);
    return position >= 0 && position < count && alter(event) && alter(agenda.at(position));
  }

  function redispatch(at: number): boolean {
    const length = Math.ceil(count ** random.fraction());
    const first = Math.max(0, agenda.positionOf(path[critical(at)]) - random.below(length));
    chooseGreedily(agenda, decisions, network, first, Math.min(count, first + length));
    return true;
  }

  const sorting =
    (make: (at: number) => boolean): Move['make'] =>
    (at: number): boolean => {
      if (random.below(SORTING) > 0) return make(at);
      agenda.sort();
      return true;
    };
  const moves: Record<string, (at: number) => boolean> = {
    overtake,
    ...(dispatcher.facilities.some(({ capacity }: Facility): boolean => capacity === undefined) && {
      reinsert: (at: number): boolean => reinsertion.make(path[critical(at)]),
    }),
    postpone: (at: number): boolean => shift(path[critical(at)]),
    reorder: shift,
    ...(levers.some(({ length }: Node[]): boolean => length > 0) && {
      reassign,
      reassignTwo,
      redispatch,
    }),
  };
  return Object.entries(moves).map(([name, make]: [string, (at: number) => boolean]): Move => ({
    name,
    starts,
    isAimed: true,
    make: sorting(make),
  }));
}

/** Gives each event of a stretch of the list the machine on which it ends first, where a table picks that. */
export function chooseGreedily(
  agenda: Agenda,
  decisions: Decisions,
  network: Network,
  first: number,
  end: number,
): void {
  const { dispatcher } = agenda;
  const { cells } = network;
  const { mark } = cells;
  const chosen: number[] = [];
  dispatcher.clear();
  for (let position = 0; position < end; position++) {
    const event = agenda.at(position);
    const [use] = dispatcher.events[event].uses;
    const decision =
      position >= first && use?.resource.op === Op.Lookup ? use.resource.inputs[0] : undefined;
    if (decision !== undefined && decisions.has(decision)) {
      let [least, best] = [Infinity, network.valueOf(decision)];
      for (let value = decision.min; value <= decision.max; value++) {
        const duration = pretend(use.duration, decision, value, network);
        if (!decision.has(value) || pretend(use.resource, decision, value, network) < 0) continue;
        const finish = dispatcher.earliest(event) + 2 * duration;
        if (finish < least) [least, best] = [finish, value];
      }
      pretend(use.duration, decision, best, network);
      pretend(use.resource, decision, best, network);
      chosen.push(decision.slot, best);
      network.steps += 2 * (decision.max - decision.min);
    }
    dispatcher.place(event, dispatcher.earliest(event));
  }
  network.steps += end;
  cells.restore(mark);
  for (let i = 0; i < chosen.length; i += 2) decisions.change(chosen[i], chosen[i + 1]);
}

/** Writes what a table would give for that value of the decision, and tells nobody. */
function pretend(node: Node, decision: Node, value: number, network: Network): number {
  const result = valueAt(node, decision, value, network);
  network.cells.write(Network.cellOf(node), result);
  return result;
}
