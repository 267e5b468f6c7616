import { Model, circuit } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { expect, onTestFinished, test, vi } from 'vitest';
import { evolveAsync } from '../src/index.js';
import { recombine } from '../src/operators/edge-recombination.js';
import { solverOf } from './models.js';

test('an abort ends an evolution within the search for one offspring', async () => {
  const model = new Model();
  const next = model.intVars(200, 0, 199);
  model.add(circuit(next)).minimize(next[0]);
  let now = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => spy.mockRestore());
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  const result = await evolveAsync(solverOf(model), { signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: 'unknown', stoppedBy: 'abort' });
  expect(now).toBeLessThan(100);
});

test.each([true, false])(
  'parents with little in common give a whole tour; directed: %s',
  (isDirected) => {
    const random = new Random(1);
    const nodes = [...Array(2000).keys()];
    const parents = [0, 1].map(() => {
      const successors = [];
      random.shuffle([...nodes]).forEach((node, i, order) => (successors[node] = order.at(i - 1)));
      return successors;
    });
    const region = new Set(nodes.filter((node) => node % 2 === 0));
    const path = recombine({ costs: undefined, isDirected }, parents, region, random);
    expect(path.toSorted((a, b) => a - b)).toEqual(nodes);
  },
);
