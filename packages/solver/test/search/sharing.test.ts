import { sum } from '@tutti-cp/concert';
import { Goal, Random, Solver, generate } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { bruteForce, keys, least, pigeons, queens, seeds, smallModel } from './models.js';

/** Runs three searches in turns of one solution or a few steps, passing on work, bounds and clauses. */
function cooperate(model, { enumerate, calm = 8, ...options }, seed) {
  const random = new Random(seed);
  const searches = seeds(3).map((i) =>
    new Solver(model).startShared({ ...options, seed: i }, enumerate),
  );
  const open = [{ path: [], rank: 0 }];
  const busy = new Set();
  const mail = searches.map(() => []);
  const outcome = { solutions: [], splits: 0, clauses: 0 };
  while (open.length > 0 || busy.size > 0) {
    const turn = random.below(3);
    const search = searches[turn];
    if (!busy.has(search) && open.length > 0) {
      search.explore(JSON.parse(JSON.stringify(open.pop())));
      busy.add(search);
    }
    const advance = search.advance(0);
    if (advance === 'explored') busy.delete(search);
    if (advance === 'solution') {
      outcome.solutions.push(search.solution);
      const incumbent = search.incumbent();
      if (model.objectives.length > 0) searches.forEach((each) => each.adopt(incumbent));
    }
    const part = random.below(calm) === 0 && search.split();
    if (part) outcome.splits += Math.sign(open.push(part));
    const learnt = search.exchangeClauses(mail[turn].splice(0));
    outcome.clauses += learnt.length;
    mail.forEach((box, other) => other !== turn && box.push(...learnt));
  }
  return outcome;
}

const byHand = (x) => {
  const label = (context) => {
    const open = x.filter((each) => !context.variable(each).isFixed());
    if (open.length === 0) return true;
    open.sort((a, b) => context.variable(a).size() - context.variable(b).size());
    const value = context.variable(open[0]).min();
    return Goal.and(Goal.or(open[0].eq(value), open[0].ne(value)), label);
  };
  return label;
};

const WAYS = {
  free: () => ({}),
  chronological: (x) => ({ goal: generate(x, { chooseValue: 'median' }), learning: false }),
  'a goal function': (x) => ({ goal: byHand(x) }),
  'limited discrepancy': (x) => ({
    goal: generate(x, { chooseValue: 'random' }),
    order: 'limitedDiscrepancy',
  }),
};

test.each(Object.keys(WAYS))(
  'searches that share a tree find each solution once, and the optimum: %s',
  (way) => {
    let splits = 0;
    for (const seed of seeds(25)) {
      const { model, x, terms } = smallModel(seed);
      const all = bruteForce(model);
      const listed = cooperate(model, { ...WAYS[way](x), enumerate: true }, seed);
      expect(keys(listed.solutions)).toEqual(keys(all));
      const cost = terms(4);
      model.minimize(cost);
      expect(least(cooperate(model, WAYS[way](x), seed).solutions, cost)).toBe(least(all, cost));
      splits += listed.splits;
    }
    expect(splits).toBeGreaterThan(50);
  },
);

test('projected solutions are not repeated across subproblems', () => {
  for (const seed of seeds(40)) {
    const { model, x } = smallModel(seed);
    const distinctOver = x.slice(2, 4);
    const { solutions } = cooperate(
      model,
      { enumerate: true, distinctOver, goal: generate(x) },
      seed,
    );
    expect(keys(solutions, distinctOver)).toEqual([
      ...new Set(keys(bruteForce(model), distinctOver)),
    ]);
  }
});

test('shared clauses lose nothing', () => {
  expect(cooperate(pigeons(6).model, { calm: 2000 }, 1).clauses).toBeGreaterThan(0);
  const { model, rows } = queens(8);
  expect(cooperate(model, { enumerate: true, calm: 2000 }, 1).solutions).toHaveLength(92);
  const cost = sum(rows.map((row, i) => row.times(i * i)));
  model.minimize(cost);
  expect(least(cooperate(model, { calm: 2000 }, 1).solutions, cost)).toBe(
    new Solver(model).solve().objective,
  );
});
