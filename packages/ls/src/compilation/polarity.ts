import type { Work } from '@tutti-cp/solver';
import { type Node, Op } from '../network/node.js';
import { newMark } from '../network/ordering.js';

const STRETCH = 2000;

/** The directions in which a change of a node may help. */
export const enum Wish {
  Less = 1,
  More = 2,
  Both = 3,
}

function reversed(wish: Wish): Wish {
  return wish === Wish.Both ? wish : Wish.Both - wish;
}

/** What is wished of a node's inputs, as if their weights were positive. */
function passedOn({ op, inputs }: Node, wish: Wish): Wish {
  if (op === Op.Sum || op === Op.Clamp || op === Op.Max || op === Op.List) return wish;
  if (op === Op.AtMost) return reversed(wish);
  return op === Op.Times && inputs[0].min >= 0 && inputs[1].min >= 0 ? wish : Wish.Both;
}

/** What follows for all nodes from what is wished of some. It lives in their marks, until the next walk. */
export class Wishes {
  private readonly none: number = newMark(Wish.Both + 1);
  private readonly pending: Node[] = [];

  of({ mark }: Node): number {
    return Math.max(0, mark - this.none);
  }

  add(node: Node, wish: Wish): void {
    const known = this.of(node);
    node.mark = this.none + (known | wish);
    if ((known | wish) !== known && node.op !== Op.Input) this.pending.push(node);
  }

  *spread(): Work {
    let work = 0;
    for (let node = this.pending.pop(); node !== undefined; node = this.pending.pop()) {
      const { inputs, weights, source } = node;
      const below = passedOn(node, this.of(node));
      for (let i = 0; i < inputs.length; i++)
        this.add(inputs[i], weights[i] > 0 ? below : reversed(below));
      if (source !== undefined)
        this.add(source, node.op === Op.Element ? this.of(node) : Wish.Both);
      if ((work += 2 + inputs.length) < STRETCH) continue;
      yield work >> 2;
      work = 0;
    }
  }
}
