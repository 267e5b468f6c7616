/** What a tour gives the linear relaxation of a whole model, where its arcs meet the other rows. */
import { type ArgsOf, type Fleet, type Operand, kinds } from '@tutti-cp/concert';
import { type Extension, type Relaxer, Sum, type Work, relaxConstraint } from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import { Separation } from './separation.js';

/** A larger tour has more arcs than a simplex can work with in the time that it gets. */
const MAX_NODES = 256;

/** Each node is entered once, and the subtours and overloaded routes are cut off as they appear. */
function* relaxTour(relaxer: Relaxer, next: readonly Operand[], fleet?: Fleet): Work {
  if (next.length < 3 || next.length > MAX_NODES) return;
  const vehicles = fleet?.capacities.length ?? 1;
  const siteOf = (node: number): number => Math.max(0, node - vehicles + 1);
  const siteCount = siteOf(next.length);
  const entrances = next.map((): Sum => new Sum());
  const loops = new Int32Array(siteCount).fill(NONE);
  const [from, to, links]: [number[], number[], Sum[]] = [[], [], []];
  for (const [tail, successor] of next.entries()) {
    const heads = relaxer.choices(successor);
    if (heads === undefined) return;
    for (const [head, isTaken] of heads) {
      if (head < 0 || head >= next.length) continue;
      entrances[head].addSum(1, isTaken);
      if (fleet !== undefined && siteOf(tail) === siteOf(head)) continue;
      if (tail === head) loops[tail] = links.length;
      from.push(siteOf(tail));
      to.push(siteOf(head));
      links.push(isTaken);
    }
    yield heads.size;
  }
  for (const entrance of entrances) {
    relaxer.equal(entrance, 1);
    yield next.length;
  }

  const hub = loops.indexOf(NONE);
  const network = { siteCount, hub, loops, from: Int32Array.from(from), to: Int32Array.from(to) };
  const separation = new Separation(network, fleet);
  relaxer.separate(links, function* (values: Float64Array): Work {
    for (const [{ terms, coefficients }, limit] of yield* separation.find(values)) {
      const cut = new Sum();
      for (const [i, link] of terms.entries()) cut.addSum(coefficients[i], links[link]);
      relaxer.atMost(cut, limit);
      yield terms.length;
    }
  });
}

export const tourRows: readonly Extension[] = [
  ...[kinds.circuit, kinds.subCircuit].map((kind: typeof kinds.circuit): Extension =>
    relaxConstraint(kind, (relaxer: Relaxer, { next }: ArgsOf<typeof kind>): Work =>
      relaxTour(relaxer, next),
    ),
  ),
  relaxConstraint(kinds.routes, (relaxer: Relaxer, args: ArgsOf<typeof kinds.routes>): Work =>
    relaxTour(relaxer, args.next, args),
  ),
];
