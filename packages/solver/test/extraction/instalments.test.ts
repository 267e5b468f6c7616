import * as cp from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { describe, expect, it, vi } from 'vitest';

const COUNT = 20_000;
const cost = (x, i) => cp.element([3 + (i % 5), 1, 4], x);

/** Each builds a model on `COUNT` variables from 0 to 3, and gives its optimum. */
const MODELS = {
  'a sum of look-ups': (model, xs) => model.minimize(cp.sum(xs.map(cost))) && COUNT,
  'a wide sum': (model, xs) =>
    model.minimize(cp.sum(xs.map((x) => x.plus(1).times(3e9)))) && 3e9 * COUNT,
  'a chain of sums': (model, xs) => model.minimize(xs.reduce((sum, x) => sum.plus(x.ne(0)))) && 0,
  'a maximum': (model, xs) => model.minimize(cp.max(xs.map((x, i) => x.plus(i % 3)))) && 2,
  'a choice': (model, xs) =>
    model.add(xs.map((x) => x.le(1))).maximize(
      cp.element(
        xs.map((x, i) => x.plus(i % 3)),
        model.intVar(0, COUNT - 1),
      ),
    ) && 3,
  'a limit on a sum': (model, xs) =>
    model.add(cp.sum(xs.map(cost)).le(COUNT + 3)).maximize(xs[7]) && 2,
};

describe.each(Object.entries(MODELS))('%s', (_, build) => {
  it('is extracted in many steps, and keeps its meaning', () => {
    const model = new cp.Model();
    const optimum = build(model, model.intVars(COUNT, 0, 3));
    const search = new Solver(model).start();
    // Each reading of this clock is far past the last, so the search pauses wherever it can.
    let now = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => (now += 1000));
    const { engine } = search.workspace.translation;
    const size = () =>
      engine.trail.variableCount + engine.scheduler.propagators.length + engine.differences.count;
    let longest = 0;
    while (search.plan === undefined) {
      const before = size();
      search.advance(0);
      longest = Math.max(longest, size() - before);
    }
    clock.mockRestore();
    expect(longest).toBeLessThan(COUNT / 2);
    const hint = model.variables.map((x, i) => [
      x,
      /look-ups|limit/.test(_) ? 1 + Number(i === 7 && optimum === 2) : 0,
    ]);
    expect(new Solver(model).solve({ hint })).toMatchObject({
      status: 'optimal',
      objective: optimum,
    });
  });
});
