import { Box, Model, defineConstraint, parameter } from '@tutti-cp/concert';
import { Random, Solver, extractConstraint } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { scalesFor } from '../src/energy/scales.js';
import { WastedSpace } from '../src/energy/wasted-space.js';
import { spansOf } from '../src/boxes/packing.js';
import { geometry } from '../src/index.js';
import { check } from './checking.js';
import { dissect, range } from './random-boxes.js';

test('whatever fits side by side still does under every scale', () => {
  const random = new Random(1);
  for (let room = 1; room <= 30; room++) {
    for (const scale of scalesFor(room, range(room + 1))) {
      // heaviest[r] is the most that lengths which add up to at most r can weigh.
      const heaviest = [0];
      for (let used = 1; used <= room; used++) {
        heaviest.push(Math.max(...range(used).map((rest) => heaviest[rest] + scale(used - rest))));
      }
      expect(heaviest[room]).toBe(scale(room));
      expect(scale(0)).toBe(0);
      expect(Number.isInteger(scale(random.below(room)))).toBe(true);
    }
  }
});

/** All that the rule on wasted space may assume: along the axis, no slice is overfull. */
const projection = {
  parameters: {
    starts: parameter.operands,
    presences: parameter.list(parameter.constraint),
    sizes: parameter.list(parameter.integers),
    room: parameter.operands,
  },
  holds({ starts, presences, sizes, room }, value) {
    const [length, area] = room.map(value);
    const loads = Array(length).fill(0);
    for (const [i, [extent, share]] of sizes.entries()) {
      if (value(presences[i]) === 0) continue;
      for (let at = value(starts[i]); at < value(starts[i]) + extent; at++) loads[at] += share;
    }
    return Object.values(loads).every((load) => load <= area);
  },
};
const testedAtLeaves = defineConstraint({ name: 'testedAtLeaves', ...projection });
const pruned = defineConstraint({ name: 'pruned', ...projection });

const wasteAlone = {
  name: 'waste alone',
  apiVersion: 1,
  extensions: [
    extractConstraint(testedAtLeaves, {}),
    extractConstraint(pruned, {
      post(extraction, args) {
        const items = args.starts.map((start, i) => ({
          presence: extraction.literal(args.presences[i]),
          spans: spansOf(extraction, new Box([start, 0], args.sizes[i])),
        }));
        const frame = spansOf(extraction, new Box([0, 0], args.room));
        extraction.store.post(new WastedSpace(extraction.store, items, frame, 0));
        extraction.enforce(testedAtLeaves.create(args));
      },
    }),
  ],
};

test('the rule on wasted space, with nothing to prune before it', () => {
  const build = (model, random) => {
    const length = random.below(4) === 0 ? [12, 400][random.below(2)] : between(random, 3, 5);
    const area = random.below(4) === 0 ? between(random, 30, 40) : between(random, 3, 9);
    const pieces = dissect(random, [length, area], between(random, 3, 5));
    const vary = (size) => (random.below(4) === 0 ? model.intVar(size, size + 1) : size);
    return pruned.create({
      starts: pieces.map(([[at], [extent]]) =>
        model.intVar(Math.max(0, at - 2), Math.min(length - extent, at + 2)),
      ),
      presences: pieces.map(() =>
        random.below(8) === 0 ? model.boolVar() : model.intVar(1, 1).eq(1),
      ),
      sizes: pieces.map(([, [extent, share]]) => [
        extent,
        Math.max(1, share - Number(random.below(5) === 0)),
      ]),
      room: [vary(length), vary(area)],
    });
  };
  check(build, 150, { plugins: [wasteAlone], logical: false });
});

/** How a short search for a packing ends. */
function solve(room, sizes, level, makeBox = (origins, size) => new Box(origins, size)) {
  const model = new Model();
  const container = new Box(
    room.map(() => 0),
    room,
  );
  for (const size of sizes)
    model.add(container.contains(makeBox(model.intVars(room.length, 0, 99), size)));
  model.add(container.getNotOverlapConstraint());
  const solver = new Solver(model, { plugins: [geometry] });
  if (level !== undefined) solver.setFilterLevel(container.getNotOverlapConstraint(), level);
  const { status, statistics } = solver.solve({ failureLimit: 200 });
  return status === 'infeasible' && statistics.decisions === 0 ? 'refuted at the root' : status;
}

test.each([
  ['volume', [6, 6], Array(10).fill([2, 2]), undefined],
  ['volume, however the boxes turn', [6, 6], Array(13).fill([1, 3]), Box.rotatable],
  ['scaled volume', [14, 14], Array(10).fill([4, 4]), undefined],
  ['scaled volume in space', [8, 8, 6], Array(9).fill([3, 3, 3]), undefined],
])('medium sees what basic, the default, does not: %s', (_, room, sizes, makeBox) => {
  expect(solve(room, sizes, 'medium', makeBox)).toBe('refuted at the root');
  expect(solve(room, sizes, undefined, makeBox)).toBe('unknown');
});
