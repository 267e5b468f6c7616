/** Every cut that is offered, against all whole solutions of small programs. */
import { Random, type Store } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { Columns, Program, Row } from '@tutti-cp/solver/linear';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Cliques } from '../src/cuts/cliques.js';
import { coverCuts } from '../src/cuts/covers.js';
import { gomoryCuts, roundingCuts } from '../src/cuts/gomory.js';
import { Round } from '../src/cuts/round.js';
import { zeroHalfCuts } from '../src/cuts/zero-half.js';
import { finish } from '../../solver/test/linear-programs.js';
import { SCALE, SEED, addNoise } from './models.js';

afterEach(() => void vi.restoreAllMocks());

const holds = (row: Row, point: Float64Array) => row.violation(point) <= 0;

/** A program, and all its whole solutions. */
function randomProgram(random: Random): [Program, Float64Array[]] {
  const columns = new Columns();
  const count = between(random, 4, 10);
  const largest = [1, 1, 3, 12, 40, 1e6][random.below(6)];
  let points = [new Float64Array(count)];
  for (let column = 0; column < count; column++) {
    const min = random.below(3) === 0 ? between(random, -3, 3) : 0;
    const max = min + (column < 2 ? between(random, 1, 3) : 1);
    columns.of({ min: () => min, max: () => max } as unknown as Store, 2 * column);
    points = points.flatMap((point) =>
      Array.from({ length: max - min + 1 }, (_, i) => point.with(column, min + i)),
    );
  }
  const rows: Row[] = [];
  for (let left = between(random, 2, largest === 1 ? 16 : 5); left > 0; left--) {
    const length = between(random, 2, largest === 1 ? 3 : count);
    const terms = random.shuffle([...Array(count).keys()]).slice(0, length);
    const weights = terms.map(() => between(random, 1, largest) * (random.below(6) ? 1 : -1));
    const row = new Row(terms, weights, -Infinity, Infinity);
    const activity = row.activity(points[random.below(points.length)]);
    const shape = random.below(10);
    if (shape < 8) row.upper = activity;
    if (shape > 5) row.lower = activity - (shape === 6 ? 0 : random.below(largest));
    points = points.filter((point) => holds(row, point));
    if (row.prepare(columns)) rows.push(row);
  }
  const costs = Float64Array.from({ length: count }, () => between(random, -9, 2));
  return [new Program({ columns, rows, costs, offset: 0, budget: undefined }), points];
}

const SEPARATORS = {
  covers: () => coverCuts,
  cliques:
    (cliques = new Cliques()) =>
    (round) =>
      cliques.separate(round),
  rounding: () => roundingCuts,
  'zero-half': () => zeroHalfCuts,
  Gomory: () => gomoryCuts,
};

/** Cuts for some rounds, fixing a column for good now and then. Returns the number of cuts. */
function cutAndCheck(seed: number, names: string[]): number {
  const random = new Random(seed);
  const [program, all] = randomProgram(random);
  const round = new Round(program);
  const separators = names.map((name) => SEPARATORS[name]());
  let points = all;
  let count = 0;
  round.offer = (cut) => {
    const isTaken = Round.prototype.offer.call(round, cut);
    if (isTaken && !points.every((point) => holds(cut, point))) expect.unreachable(`seed ${seed}`);
    return isTaken;
  };
  for (let rounds = 0; rounds < 6; rounds++) {
    expect(finish(program.solve(Infinity, Infinity)), `seed ${seed}`).toBe('optimal');
    for (const separate of separators) finish(separate(round));
    count += finish(round.conclude());
    if (random.below(3) > 0 || program.live.length === 0) continue;
    const column = program.live[random.below(program.live.length)];
    const value = points[random.below(points.length)][column];
    points = points.filter((point) => point[column] === value);
    program.setBounds(column, value, value);
    program.settleBounds();
  }
  return count;
}

describe('no whole solution is cut off by', () => {
  const total = (names: string[]) => {
    let count = 0;
    for (let seed = SEED; seed < SEED + 500 * SCALE; seed++) count += cutAndCheck(seed, names);
    return count;
  };
  test.each(Object.keys(SEPARATORS))('%s', (name) => expect(total([name])).toBeGreaterThan(10));

  test('all together', () => expect(total(Object.keys(SEPARATORS))).toBeGreaterThan(500));

  test('rows of the tableau with noise in them', () => {
    addNoise();
    expect(total(['Gomory'])).toBeGreaterThan(100);
  });
});

test('a solve that runs out of work still has its simplex, to infer from', () => {
  const random = new Random(1);
  const endings = new Set();
  for (let round = 0; round < 200; round++) {
    const [program] = randomProgram(random);
    for (let turn = 0; turn < 20; turn++) {
      endings.add(finish(program.solve(Infinity, 1)));
      expect(program.simplex).toBeDefined();
    }
  }
  expect(endings).toContain('unfinished');
});
