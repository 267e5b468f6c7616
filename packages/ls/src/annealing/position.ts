import { kinds } from '@tutti-cp/concert';
import type { Affine } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import type { Choice } from '../compilation/choices.js';
import type { Compiled } from '../compilation/compile.js';
import { Agenda } from '../moves/agenda.js';
import { Decisions } from '../moves/decisions.js';
import { Links } from '../moves/links.js';
import { chooseGreedily } from '../moves/schedules.js';
import { STEPS_PER_UNIT } from '../network/network.js';
import type { Node } from '../network/node.js';
import { Readout } from '../network/readout.js';

/** The decisions that change between two pauses. */
const BATCH = 2000;

/** The decisions of a compiled model, and the ways between them and the values of its variables. */
export class Position {
  readonly decisions: Decisions;
  readonly tours: readonly Links[];
  readonly agenda: Agenda | undefined;
  private readonly compiled: Compiled;
  /** The nodes whose values say where the search stands, and the options of each choice, by their variables' indices. */
  private readonly sources: Map<Node, number> = new Map();
  private readonly options: number[][];
  private readonly readout: Readout;
  /** The first start that has settled. */
  private haven: ReadonlyMap<Node, number> | undefined = undefined;

  private constructor(compiled: Compiled, tours: readonly Links[], random: Random) {
    this.compiled = compiled;
    this.tours = tours;
    this.decisions = new Decisions(compiled, random);
    this.agenda = compiled.dispatcher && new Agenda(compiled.dispatcher, compiled.network);
    const { variables, choices, dispatcher } = compiled;
    this.readout = new Readout(compiled.network, variables);
    const indices = new Map(variables.map((node: Node, i: number): [Node, number] => [node, i]));
    const times = dispatcher?.events.map(({ time }: { time: Node }): Node => time) ?? [];
    for (const node of [...compiled.decisions, ...times])
      if (indices.has(node)) this.sources.set(node, indices.get(node) as number);
    this.options = choices.map(({ options }: Choice): number[] =>
      options.map((option: Node): number => indices.get(option) ?? -1),
    );
  }

  static *of(compiled: Compiled, random: Random): Work<Position> {
    const tours: Links[] = [];
    for (const ring of compiled.rings) tours.push(yield* Links.of(ring, compiled.network, random));
    return new Position(compiled, tours, random);
  }

  /**
   * Starts from the values that are given, by the variables' indices; `NaN` is none. If a cycle does not settle
   * there, it returns false, and stands where it first started.
   */
  *start(values: ArrayLike<number> = []): Work<boolean> {
    const { variables, choices, network } = this.compiled;
    const { decisions, agenda } = this;
    const given = new Map<Node, number>();
    for (const [node, index] of this.sources)
      if (!Number.isNaN(values[index] ?? NaN)) given.set(node, values[index]);
    for (const [i, { decision }] of choices.entries()) {
      const chosen = this.options[i].findIndex((index: number): boolean => values[index] === 1);
      if (chosen >= 0) given.set(decision, chosen);
    }
    const isOptional = ({ decision, options }: Choice): boolean => decision.max === options.length;
    const firsts = decisions.firstValues(
      given,
      new Set(choices.filter(isOptional).map(({ decision }: Choice): Node => decision)),
    );
    for (const [at, node] of decisions.nodes.entries()) given.set(node, firsts[at]);
    for (const links of this.tours) {
      const successors = givenTour(links, values) ?? links.firstSuccessors();
      for (const [place, node] of links.ring.successors.entries())
        given.set(node, successors[place]);
    }
    yield given.size + (variables.length >> 4);
    network.undo();
    const isNear = this.haven !== undefined && this.tours.length === 0 && agenda === undefined;
    if (!(yield* isNear ? this.moveTo(firsts) : this.settle(given))) {
      if (this.haven !== undefined) yield* this.settle(this.haven);
      return false;
    }
    this.haven ??= given;
    if (agenda === undefined || values.length > 0) return true;
    chooseGreedily(agenda, decisions, network, 0, agenda.count);
    if (network.propagate()) network.commit();
    else network.undo();
    return true;
  }

  /** The values of the variables, by index. */
  read(values: Float64Array | number[]): void {
    this.readout.read(values);
  }

  private settle(given: ReadonlyMap<Node, number>): Work<boolean> {
    this.agenda?.arrange(given);
    return this.compiled.network.start((input: Node): number => given.get(input) ?? input.min);
  }

  /** Far less work than starting afresh, where a large network hangs on few decisions. */
  private *moveTo(values: readonly number[]): Work<boolean> {
    const { network } = this.compiled;
    for (let at = 0; at < values.length;) {
      const { steps } = network;
      for (const end = Math.min(values.length, at + BATCH); at < end; at++)
        this.decisions.put(at, values[at]);
      if (network.propagate()) network.commit();
      else return yield* network.start((input: Node): number => values[input.slot]);
      yield Math.ceil((network.steps - steps) / STEPS_PER_UNIT);
    }
    network.violations.reweigh();
    return true;
  }
}

/** The successors that the values give, if they are a tour. */
function givenTour({ ring }: Links, values: ArrayLike<number>): number[] | undefined {
  const { places = [] } = ring.tour;
  const next = places.map(
    ({ variable, scale, offset }: Affine): number =>
      (variable ? scale * values[variable.index] : 0) + offset,
  );
  const kind = ring.mayLeaveOut ? kinds.subCircuit : kinds.circuit;
  return next.every(Number.isInteger) && kind.holds({ next }, Number) ? next : undefined;
}
