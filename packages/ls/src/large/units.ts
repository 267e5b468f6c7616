import type { IntVar, Model, Operand } from '@tutti-cp/concert';
import type { Random } from '@tutti-cp/solver';
import type { Compiled } from '../compilation/compile.js';
import type { Node } from '../network/node.js';
import { decisionVariables, withoutWideOnes } from './decisions.js';
import { Pins } from './fragment.js';

/** What fragments hold or free as a whole: a decision variable, or the Booleans of one choice. All else follows. */
export class Units {
  /** The indices of each unit's variables. */
  readonly members: (readonly number[])[] = [];
  /** The unit of each variable, by its index, or -1. */
  readonly ofVariable: Int32Array;
  private readonly ofNode: Map<Node, number> = new Map();

  /** `branched` is what the search's goal branches on. It counts only if there is no network to tell the decisions. */
  constructor(model: Model, branched: readonly Operand[], compiled?: Compiled) {
    this.ofVariable = new Int32Array(model.variables.length).fill(-1);
    if (compiled !== undefined) this.read(compiled);
    if (this.count > 0) return;
    for (const { index } of withoutWideOnes(decisionVariables(model, branched))) this.add([index]);
  }

  get count(): number {
    return this.members.length;
  }

  /** The unit of a decision of the network, or -1. */
  unitOf(decision: Node | undefined): number {
    return this.ofNode.get(decision as Node) ?? -1;
  }

  /** The value of a variable, or the position of the Boolean that holds. */
  valueOf(unit: number, values: readonly number[]): number {
    const members = this.members[unit];
    return members.length === 1
      ? values[members[0]]
      : members.findIndex((each: number): boolean => values[each] === 1);
  }

  /** Keeps all units but these as they are, in random order. */
  holdingAllBut(free: Iterable<number>, values: readonly number[], random: Random): Pins {
    const isFree = new Uint8Array(this.count);
    for (const unit of free) isFree[unit] = 1;
    const pins = new Pins();
    for (const unit of random.shuffle(Int32Array.from(isFree.keys()))) {
      if (isFree[unit] === 1) continue;
      const members = this.members[unit];
      const chosen = members.length === 1 ? 0 : this.valueOf(unit, values);
      for (const each of chosen < 0 ? members : [members[chosen]])
        pins.add(each, values[each], values[each]);
    }
    return pins;
  }

  private read({ model, variables, decisions, choices, rings }: Compiled): void {
    const indices = new Map(
      variables.map((node: Node, index: number): [Node, number] => [node, index]),
    );
    const options = new Map<Node, readonly Node[]>();
    for (const choice of choices) options.set(choice.decision, choice.options);
    const plain = decisions.filter((each: Node): boolean => !options.has(each));
    const narrow = new Set(
      withoutWideOnes(
        plain.map((each: Node): IntVar => model.variables[indices.get(each) as number]),
      ),
    );
    for (const decision of decisions) {
      const members = (options.get(decision) ?? [decision]).map(
        (each: Node): number => indices.get(each) as number,
      );
      if (options.has(decision) || narrow.has(model.variables[members[0]]))
        this.add(members, decision);
    }
    for (const { tour, successors } of rings) {
      for (const [place, { variable }] of (tour.places ?? []).entries())
        if (variable !== undefined) this.add([variable.index], successors[place]);
    }
  }

  private add(members: readonly number[], decision?: Node): void {
    if (decision !== undefined) this.ofNode.set(decision, this.count);
    for (const each of members) this.ofVariable[each] = this.count;
    this.members.push(members);
  }
}
