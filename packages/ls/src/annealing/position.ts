import { kinds } from '@tutti-cp/concert';
import type { Affine } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import type { Choice } from '../compilation/choices.js';
import type { Compiled } from '../compilation/compile.js';
import { Agenda } from '../moves/agenda.js';
import { Decisions } from '../moves/decisions.js';
import { Links } from '../moves/links.js';
import { chooseGreedily } from '../moves/schedules.js';
import type { Node } from '../network/node.js';

/** The decisions of a compiled model, and the ways between them and the values of its variables. */
export class Position {
  readonly decisions: Decisions;
  readonly tours: readonly Links[];
  readonly agenda: Agenda | undefined;
  private readonly compiled: Compiled;

  private constructor(compiled: Compiled, tours: readonly Links[], random: Random) {
    this.compiled = compiled;
    this.tours = tours;
    this.decisions = new Decisions(compiled, random);
    this.agenda = compiled.dispatcher && new Agenda(compiled.dispatcher, compiled.network);
  }

  static *of(compiled: Compiled, random: Random): Work<Position> {
    const tours: Links[] = [];
    for (const ring of compiled.rings) tours.push(yield* Links.of(ring, compiled.network, random));
    return new Position(compiled, tours, random);
  }

  /** Starts from the values that are given, by the variables' indices; `NaN` is none. Returns false if a cycle does not settle. */
  *start(values: ArrayLike<number> = []): Work<boolean> {
    const { variables, choices, network } = this.compiled;
    const { decisions, agenda } = this;
    const given = new Map<Node, number>();
    for (let i = 0; i < values.length; i++)
      if (!Number.isNaN(values[i])) given.set(variables[i], values[i]);
    for (const { decision, options } of choices) {
      const chosen = options.findIndex((option: Node): boolean => given.get(option) === 1);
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
    yield variables.length;
    network.undo();
    agenda?.arrange(given);
    if (!(yield* network.start((input: Node): number => given.get(input) ?? input.min)))
      return false;
    if (agenda === undefined || values.length > 0) return true;
    chooseGreedily(agenda, decisions, network, 0, agenda.count);
    if (network.propagate()) network.commit();
    else network.undo();
    return true;
  }

  /** The values of the variables, by index. */
  read(values: Float64Array | number[]): void {
    const { variables, network } = this.compiled;
    for (let i = 0; i < variables.length; i++) values[i] = network.valueOf(variables[i]);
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
