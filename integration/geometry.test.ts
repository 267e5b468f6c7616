/** Boxes with the scheduling plugin beside them, through the command, and through MiniZinc. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { disjointBoxes, geometry, scheduling } from '@tutti-cp/all';
import { checkConstraint } from '@tutti-cp/solver/testing';
import { beforeAll, describe, expect, test } from 'vitest';
import { randomScene, tightScene } from '../packages/constraints-geometry/test/random-boxes.js';
import { MINIZINC, TUTTI, sandbox } from './cli-setup.js';

const { folder, run, write, node } = sandbox();

test.each([randomScene, tightScene])(
  'the cumulative of each axis removes no solution: %o',
  (scene) => {
    const build = (model, random) => {
      const { container, boxes } = scene(model, random);
      if (random.below(3) === 0) return disjointBoxes(boxes, { strict: random.below(2) === 0 });
      for (const inside of boxes.map((box) => container.contains(box))) {
        model.add(random.below(3) === 0 ? inside.or(inside.not()) : inside);
      }
      return container.getNotOverlapConstraint();
    };
    const options = { plugins: [geometry, scheduling], filterLevel: 'medium', logical: false };
    expect(checkConstraint(build, { ...options, instances: 300 }).solutions).toBeGreaterThan(0);
  },
);

test('tutti solve recognises a strip file, proves its height and draws it', () => {
  const file = write('pinwheel.txt', '5\r\n5\r\n1 3 2\r\n2 2 3\r\n3 3 2\r\n4 2 3\r\n5 1 1\r\n');
  const picture = join(folder, 'pinwheel.svg');
  const { status, stdout } = node(TUTTI, 'solve', file, '--json', '--svg', picture);
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({
    status: 'optimal',
    objective: 5,
    solution: { height: 5 },
  });
  expect(readFileSync(picture, 'utf8')).toContain('5 items in a height of 5, 100% filled');
});

describe('MiniZinc', () => {
  beforeAll(() => expect(node(TUTTI, 'minizinc', 'install').status).toBe(0));

  const PLANE = '(x, y, w, [2, 1, h])';
  const SPACE = `(array2d(2..4, 0..2, [x[1], y[1], 0, x[2], y[2], h, x[3], y[3], 1]),
                  array2d(2..4, 0..2, [w[1], 2, 2, w[2], 1, 1, w[3], h, 1]))`;
  const calls = [
    `diffn${PLANE}`,
    `diffn_nonstrict${PLANE}`,
    `diffn_k${SPACE}`,
    `diffn_nonstrict_k${SPACE}`,
  ];

  test.each(
    calls.flatMap((call) => [
      [call, 0],
      [call, -1],
    ]),
  )('%s with sizes from %i', (call, least) => {
    const model = write(
      'boxes.mzn',
      `include "globals.mzn";
       array [1..3] of var 0..1: x; array [1..3] of var 0..1: y; var 0..1: h; var ${least}..2: v;
       array [1..3] of var int: w = [2, v, 1];
       constraint ${call};`,
    );
    const solutions = (...flags) => {
      const { stdout, stderr } = run(MINIZINC, ['--solver', 'tutti', '-a', ...flags, model]);
      expect(stdout, stderr).toContain('==========');
      return stdout.split('----------\n').sort();
    };
    expect(solutions()).toEqual(solutions('-G', 'std'));
    const flat = run(MINIZINC, ['--solver', 'tutti', '-c', '--output-fzn-to-stdout', model]);
    expect(flat.stdout).toContain('constraint tutti_diffn(');
  });
});
