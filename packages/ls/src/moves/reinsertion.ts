import { Arc, Task } from '../network/dispatcher.js';
import type { Network } from '../network/network.js';
import { type Node, Op } from '../network/node.js';
import type { Agenda } from './agenda.js';
import type { Decisions } from './decisions.js';
import type { Field } from './move.js';

/** What a task adds to the machines' work counts this much too, and as much again by chance. */
const WORKLOAD = 0.5;

/**
 * Takes a task off its machine, and puts it where the longest path through it is estimated to be
 * shortest, on any machine that it may use (Mastrolilli and Gambardella, Journal of Scheduling 3, 2000).
 */
export class Reinsertion {
  private readonly field: Field;
  private readonly network: Network;
  private readonly agenda: Agenda;
  private readonly decisions: Decisions;
  /** For each event: the longest path from it to the end, and the same by its precedences alone. */
  private readonly tails: Float64Array;
  private readonly ownTails: Float64Array;
  /** For each event its start, its end and the next on its machine; and for each machine its first. */
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly nexts: Int32Array;
  private readonly firsts: Int32Array;
  private knownAt: number = -1;

  constructor(field: Field, agenda: Agenda, decisions: Decisions) {
    const { count, dispatcher } = agenda;
    this.field = field;
    this.network = field.network;
    this.agenda = agenda;
    this.decisions = decisions;
    [this.tails, this.ownTails, this.starts, this.ends] = [0, 0, 0, 0].map(
      (): Float64Array => new Float64Array(count),
    );
    this.nexts = new Int32Array(count);
    this.firsts = new Int32Array(dispatcher.facilities.length);
  }

  make(event: number): boolean {
    const { agenda, network, decisions, starts, ends, tails, nexts } = this;
    const { dispatcher } = agenda;
    const [use] = dispatcher.events[event].uses;
    if (use === undefined) return false;
    if (this.knownAt !== network.commits) this.survey();
    const picker =
      use.resource.op === Op.Lookup && decisions.has(use.resource.inputs[0])
        ? use.resource.inputs[0]
        : undefined;
    const own = network.valueOf(use.resource);
    const ready = dispatcher.ready(event, starts);
    const rest = this.ownTails[event] - (ends[event] - starts[event]);
    let [least, choice, before, after] = [Infinity, 0, -1, -1];
    for (let value = picker?.min ?? 0; value <= (picker?.max ?? 0); value++) {
      const machine = valueAt(use.resource, picker, value, network);
      if (machine < 0 || picker?.has(value) === false) continue;
      const duration = valueAt(use.duration, picker, value, network);
      const bias = WORKLOAD * duration * (1 + this.field.random.fraction());
      for (let previous = -1, next = this.firsts[machine]; ; previous = next, next = nexts[next]) {
        const isOwnPlace = next === event;
        if (isOwnPlace) next = nexts[event];
        const start = previous < 0 ? ready : Math.max(ready, ends[previous]);
        const length = start + duration + (next < 0 ? rest : Math.max(rest, tails[next])) + bias;
        network.steps++;
        if (length <= least && !(isOwnPlace && machine === own))
          [least, choice, before, after] = [length, value, previous, next];
        if (next < 0 || tails[next] <= rest) break;
      }
    }
    if (least === Infinity) return false;
    if (picker !== undefined) decisions.change(picker.slot, choice);
    const from = agenda.positionOf(event);
    const [earlier, later] = [
      before < 0 ? -1 : agenda.positionOf(before),
      after < 0 ? agenda.count : agenda.positionOf(after),
    ];
    if (from < earlier) agenda.move(from, earlier);
    else if (from > later) agenda.move(from, later);
    return true;
  }

  private survey(): void {
    const { agenda, network, tails, ownTails, starts, ends, nexts, firsts } = this;
    const { dispatcher, count } = agenda;
    const { arcs, arcStarts, tasks, taskStarts } = dispatcher;
    const { values } = network.cells;
    firsts.fill(-1);
    ownTails.fill(0);
    for (let position = count - 1; position >= 0; position--) {
      const event = agenda.at(position);
      const task = taskStarts[event];
      const machine = task < taskStarts[event + 1] ? dispatcher.resourceOf(task) : -1;
      const duration = machine < 0 ? 0 : values[tasks[task + Task.Duration]];
      const next = (nexts[event] = machine < 0 ? -1 : firsts[machine]);
      if (machine >= 0) firsts[machine] = event;
      starts[event] = agenda.timeOf(event);
      ends[event] = starts[event] + duration;
      if (ownTails[event] < duration) ownTails[event] = duration;
      const tail = (tails[event] =
        next < 0 ? ownTails[event] : Math.max(ownTails[event], duration + tails[next]));
      for (let arc = arcStarts[event]; arc < arcStarts[event + 1]; arc += Arc.Count) {
        const length = tail + values[arcs[arc + Arc.Lag]];
        if (arcs[arc] >= 0 && length > ownTails[arcs[arc]]) ownTails[arcs[arc]] = length;
      }
    }
    network.steps += 2 * count;
    this.knownAt = network.commits;
  }
}

/** What the node would be for that value of the decision, if a table says; else what it is. */
export function valueAt(
  node: Node,
  decision: Node | undefined,
  value: number,
  network: Network,
): number {
  const { table, inputs, weights, constant } = node;
  const isTable = table !== undefined && inputs.length === 1 && inputs[0] === decision;
  return isTable ? (table[weights[0] * value + constant] ?? -1) : network.valueOf(node);
}
