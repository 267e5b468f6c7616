import * as cp from '@tutti-cp/concert';
import { eliminate, inferRanges } from '@tutti-cp/concert/structure';
import { Random } from '@tutti-cp/solver';
import { describe, expect, it } from 'vitest';
import { Network } from '../src/structure/ranges.js';
import { generators, repeat } from '../../solver/test/random-models/generators.js';

const UNBOUNDED = [-Infinity, Infinity];

describe('inferRanges', () => {
  it('holds the value of every node in every solution', () => {
    const points = [-3e9, -70000, -3, -2, -1, 0, 1, 2, 3, 5, 3e9];
    const assignments = points.flatMap((a) => points.flatMap((b) => points.map((c) => [a, b, c])));
    let [bounded, empty] = [0, 0];
    for (let seed = 0; seed < 300; seed++) {
      const random = new Random(seed);
      const variables = new cp.Model().intVars(3);
      const make = generators(random, variables);
      const constraints = repeat(1 + random.below(3), () => make.constraint(1 + random.below(2)));
      const nodes = cp.postOrder([...variables, ...constraints]);
      const ranges = inferRanges(constraints, nodes, new Map(variables.map((x) => [x, UNBOUNDED])));
      if (ranges === undefined) empty++;
      else bounded += ranges.slice(0, 3).flat().filter(Number.isFinite).length;
      for (const values of assignments) {
        const value = cp.evaluateAt(values);
        // Powers of the large points pass every double.
        if (
          nodes.some((node) => cp.kinds.pow.matches(node) && Math.abs(value(node.args.right)) > 5)
        )
          continue;
        if (!constraints.every((each) => value(each) === 1)) continue;
        const stray = nodes.find(
          (node, i) => !ranges || value(node) < ranges[i][0] || value(node) > ranges[i][1],
        );
        if (stray !== undefined) expect.fail(`seed ${seed}: ${stray} at ${values}`);
      }
    }
    expect(bounded).toBeGreaterThan(100);
    expect(empty).toBeGreaterThan(5);
  });
});

describe('eliminate', () => {
  it('derives only what holds, and refutes by rounding', () => {
    const row = (terms, bound) => ({
      terms: new Map(terms.map(([x, a]) => [x, BigInt(a)])),
      bound: BigInt(bound),
    });
    // n = 4q + r and n = 6p + 2.
    const system = (r) =>
      [1, -1].flatMap((s) => [
        row(
          [
            [0, s],
            [1, -4 * s],
          ],
          r * s,
        ),
        row(
          [
            [0, s],
            [2, -6 * s],
          ],
          2 * s,
        ),
      ]);
    const holdsAt =
      (point) =>
      ({ terms, bound }) =>
        [...terms].reduce((sum, [x, a]) => sum + a * point[x], 0n) <= bound;
    expect([...eliminate(system(0), [1, 2, 0])].every(holdsAt([8n, 2n, 1n]))).toBe(true);
    expect([...eliminate(system(1), [1, 2, 0])].some(({ terms }) => terms.size === 0)).toBe(true);
  });
});

it('a long sum over a chain is not revised at each link', () => {
  const model = new cp.Model();
  const stock = model.intVars(500);
  const links = stock.slice(1).map((each, i) => each.eq(stock[i].plus(1)));
  const total = cp.sum(stock);
  const network = new Network(new Map(stock.map((each) => [each, UNBOUNDED])));
  network.add([total.ge(0), ...links.reverse(), stock[0].eq(0)], [total]);
  expect(network.of(total)).toEqual([124_750, 124_750]);
  expect(network.work).toBeLessThan(100 * stock.length);
});
