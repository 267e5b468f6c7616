import type { Random, Work } from '@tutti-cp/solver';
import type { Compiled } from '../compilation/compile.js';
import { type Linear, type Node, Op } from '../network/node.js';

/** A sum over fewer decisions is a local rule, and says little about which are alike. */
const MIN_SIZE = 4;
const MAX_DEPTH = 4;
const MAX_GROUPS = 8;

/** Which decisions are counted or summed together, and so can make up for each other's changes. */
export class Peers {
  /** For each decision, the groups that it is in. */
  private readonly groups: Int32Array[][];

  private constructor(count: number) {
    this.groups = Array.from({ length: count }, (): Int32Array[] => []);
  }

  /** The `slot` of each decision must be its position. */
  static *of({ network, decisions }: Compiled): Work<Peers> {
    const peers = new Peers(decisions.length);
    const known = new Set<number>();
    const { rows } = network.violations;
    const isCounting = ({ min, max }: { min: number; max: number }, form: Linear): boolean =>
      form.extreme(1) < min - 1 || form.extreme(-1) > max + 1;
    const forms: Linear[] = [
      ...rows.filter(
        (row: (typeof rows)[number]): boolean =>
          row.inputs.length >= MIN_SIZE && isCounting(row, row),
      ),
      ...network.nodes.filter(
        ({ inputs, op }: Node): boolean => inputs.length >= MIN_SIZE && op !== Op.AtMost,
      ),
    ];
    for (const { inputs } of forms) {
      const members = new Set<number>();
      for (const input of inputs) {
        const decision = decisionUnder(input);
        if (decisions[decision.slot] === decision) members.add(decision.slot);
      }
      yield 1 + inputs.length;
      let key = 0;
      for (const member of members) key += Math.imul(member + 1, 0x9e3779b1) ** 2 % 2 ** 40;
      if (members.size < MIN_SIZE || known.has(key)) continue;
      known.add(key);
      const group = Int32Array.from(members);
      for (const member of group)
        if (peers.groups[member].length < MAX_GROUPS) peers.groups[member].push(group);
    }
    return peers;
  }

  /** One of the decision's groups, or nothing if it is in none. */
  groupOf(decision: number, random: Random): Int32Array | undefined {
    const groups = this.groups[decision];
    return groups.length === 0 ? undefined : groups[random.below(groups.length)];
  }
}

function decisionUnder(term: Node): Node {
  let node = term;
  for (let depth = 0; depth < MAX_DEPTH; depth++) {
    const { inputs } = node.op === Op.Bin ? (node.source as Node) : node;
    if (inputs.length === 1) [node] = inputs;
  }
  return node;
}
