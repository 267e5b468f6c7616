import { Model, defineConstraint, sum } from '@tutti-cp/concert';
import { Goal, Solver, SolverConstraint, extractAs, generate } from '@tutti-cp/solver';
import { checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { bruteForce, keys, least, seeds, smallModel } from '../search/models.js';
import { Before, Mirror, Switch, userKinds, userPlugin } from './examples.js';

const plugins = [userPlugin];

/** Runs `action` as a goal, with two variables over the given ranges. */
function inGoal(action, first = [0, 9], second = [0, 9]) {
  const model = new Model();
  const variables = [model.intVar(...first), model.intVar(...second)];
  const solver = new Solver(model);
  let ran = false;
  const goal = (context) => (
    (ran = true),
    action(context, ...context.variables(variables), variables, solver)
  );
  solver.solve({ goal });
  expect(ran).toBe(true);
}

class Scripted extends SolverConstraint {
  constructor(context, post, propagate = () => {}) {
    super(context);
    this.post = () => post(this);
    this.propagate = () => propagate(this);
  }
}

describe('soundness', () => {
  test.each(Object.keys(userKinds))('%s passes the test kit', (name) => {
    const build = (model, random) =>
      userKinds[name].create({ terms: smallVariables(model, random, 3) });
    expect(checkConstraint(build, { plugins, instances: 15 }).reasons).toBeGreaterThan(0);
  });

  test('random models with unexplained constraints have the brute-force solutions under both drivers', () => {
    let learnt = 0;
    for (const seed of seeds(120)) {
      const { model, x, random, terms, comparison } = smallModel(seed);
      const kinds = Object.values(userKinds);
      const own = () =>
        kinds[random.below(kinds.length)].create({
          terms: random.shuffle([...x, x[0].plus(1)]).slice(0, 3),
        });
      model.add(own(), own().or(comparison()), own().not().or(own()));
      const all = bruteForce(model);
      const cost = terms(4);
      for (const goal of [undefined, () => generate(x)]) {
        expect(keys(new Solver(model, { plugins }).solutions({ goal }))).toEqual(keys(all));
        const result = new Solver(model.minimize(cost), { plugins }).solve({ goal });
        expect([result.objective, result.stoppedBy]).toEqual([least(all, cost), undefined]);
        learnt += result.statistics.learntClauses;
      }
    }
    expect(learnt).toBeGreaterThan(20);
  });

  test('one that reads outside its scope turns learning off, and so does a constraint added in a branch', () => {
    const kind = defineConstraint({ name: 'outside', parameters: {}, holds: () => true });
    for (const seed of seeds(30)) {
      const { model, x } = smallModel(seed);
      const reads = seed % 2 === 0;
      const expected = keys(
        bruteForce(model).filter((each) => each.value(x[0]) !== 0 || each.value(sum(x)) <= 1),
      );
      const create = (context) => {
        const first = context.variable(x[0]);
        const add = () => !first.isFixed() || first.value() !== 0 || context.add(sum(x).le(1));
        return Object.assign(new Scripted(context, (self) => first.whenValue(self), add), {
          readsOutsideScope: reads,
        });
      };
      const solver = new Solver(model.add(kind.create({})), {
        plugins: [{ name: 'outside', apiVersion: 1, extensions: [extractAs(kind, create)] }],
      });
      expect(keys(solver.solutions())).toEqual(expected);
      if (reads) expect(solver.solve().statistics.learntClauses).toBe(0);
    }
  });
});

describe('the members of a constraint', () => {
  test.each([
    [[0, 10], [10, 20], true, false],
    [[11, 20], [0, 10], false, true],
    [[0, 10], [5, 20], false, false],
  ])('x <= y over %o and %o: isTrue %s, isFalse %s', (first, second, isTrue, isFalse) => {
    const look = (context, x, y, [a, b]) => {
      for (const constraint of [new Before(context, x, y), context.constraint(a.le(b))]) {
        expect([constraint.isTrue(), constraint.isFalse()]).toEqual([isTrue, isFalse]);
        expect([constraint.not().isTrue(), constraint.not().isFalse()]).toEqual([isFalse, isTrue]);
        expect(context.truthOf(constraint).values()).toEqual(isTrue ? [1] : isFalse ? [0] : [0, 1]);
      }
    };
    inGoal(look, first, second);
  });

  test('an operator needs a violation test and an opposite', () => {
    inGoal((context, x, y) => {
      expect(() => new Mirror(context, x, y).or(new Before(context, x, y))).toThrow(
        /"Mirror" needs isViolated/,
      );
    });
  });

  test('it knows its solver and its parent', () => {
    inGoal((context, x, y, _variables, solver) => {
      const [byPost, byDemon] = [new Before(context, x, y), new Before(context, x, y)];
      let demon;
      const parent = new Scripted(context, (self) => {
        context.add(byPost);
        x.whenRange((demon = self.demon(() => context.add(byDemon))));
      });
      context.add(parent);
      x.setMin(1);
      expect(parent.getSolver()).toBe(solver);
      expect(parent.getParentDemon()).toBe(parent);
      expect(byPost.getParentDemon()).toBe(parent);
      expect(byDemon.getParentDemon()).toBe(demon);
      expect(demon.getConstraint()).toBe(parent);
    });
  });

  test('backtracking undoes setName and reversible values, and retracts what was added', () => {
    let checked = false;
    inGoal((context, x, y) => {
      const { store } = context;
      const constraint = new Before(context, x, y, 5);
      expect(constraint.getName()).toBe('');
      constraint.setName('outer');
      const [count, flag, set] = [
        store.reversibleInt(1),
        store.reversible(false),
        store.reversibleSet(['a']),
      ];
      const change = () => {
        context.add(constraint.setName('inner'));
        count.setValue(2);
        flag.setValue(true);
        set.add('b');
        set.delete('a');
        expect([constraint.getName(), y.min(), constraint.isTrue()]).toEqual(['inner', 5, true]);
        return false;
      };
      return Goal.or(change, () => {
        x.setMin(3);
        expect([
          constraint.getName(),
          y.min(),
          count.getValue(),
          flag.getValue(),
          [...set],
        ]).toEqual(['outer', 0, 1, false, ['a']]);
        checked = true;
      });
    });
    expect(checked).toBe(true);
  });

  test('setObject refuses null and a second object', () => {
    inGoal((context, x, y) => {
      const constraint = new Before(context, x, y);
      expect(constraint.getObject()).toBe(null);
      expect(() => constraint.setObject(null)).toThrow(/null/);
      expect(constraint.setObject(0).getObject()).toBe(0);
      expect(() => constraint.setObject({})).toThrow(/already/);
    });
  });
});

describe('demons', () => {
  test('each change fires its events, with what was removed since the demon last ran', () => {
    inGoal((context, x) => {
      let log = [];
      for (const event of ['Value', 'Range', 'Domain']) {
        x[`when${event}`](
          context.demon(
            (delta) =>
              void log.push(`${event} ${delta.oldMin}..${delta.oldMax} ${delta.removed()}`),
          ),
        );
      }
      const after = (change) => ((log = []), change(), log.sort());
      expect(after(() => x.removeValue(2))).toEqual(['Domain 0..9 2']);
      expect(after(() => x.setMin(1))).toEqual(['Domain 0..9 0', 'Range 0..9 0,2']);
      expect(after(() => x.removeValue(1))).toEqual(['Domain 1..9 1', 'Range 1..9 1']);
      expect(after(() => x.setValue(8))).toEqual([
        'Domain 3..9 3,4,5,6,7,9',
        'Range 3..9 3,4,5,6,7,9',
        'Value 0..9 0,1,2,3,4,5,6,7,9',
      ]);
    });
  });

  test('a delta on an unbounded variable with a hole is cheap', () => {
    const look = (context, x) => {
      let removed;
      x.removeValue(7);
      x.setMin(5);
      x.whenRange(context.demon((delta) => void (removed = delta.removed())));
      x.setMin(9);
      expect(removed).toEqual([5, 6, 8]);
      return false;
    };
    inGoal(look, []);
  });

  test('demons run by priority, and a pushed constraint once, after them all', () => {
    inGoal((context, x, y) => {
      const log = [];
      const post = (self) => {
        x.whenRange(self.demon(() => void (log.push('fast'), self.push(), y.setMin(1))));
        y.whenRange(self.demon(() => void (log.push('later'), self.push())));
        x.whenRange(self.demon(() => void log.push('immediate'), 'immediate'));
      };
      context.add(
        Object.assign(
          new Scripted(
            context,
            (self) => x.whenRange(self),
            () => void log.push('slow'),
          ),
          { priority: 'slow' },
        ),
      );
      context.add(new Scripted(context, post, () => void log.push('propagate')));
      log.length = 0;
      x.setMin(1);
      expect(log).toEqual(['immediate', 'fast', 'later', 'propagate', 'slow']);
    });
  });
});

describe('the trace', () => {
  test('names the constraint behind each change, demon and failure, with its parents', () => {
    const model = new Model();
    const [x, y, z] = ['x', 'y', 'z'].map((name) => model.intVar(0, 3, name));
    model.add(
      z.lt(y).setName('order'),
      userKinds.switch.create({ terms: [x, y, z] }).setName('rule'),
    );
    const log = [];
    const who = ({ name, parents }) => [name, ...parents].join(' < ');
    const solver = new Solver(model, { plugins }).setTrace({
      onChange: ({ variable, type, value, source }) =>
        log.push(`${variable} ${type} ${value}: ${who(source)}`),
      onDemon: (source) => log.push(`run: ${who(source)}`),
      onFailure: (source) => log.push(`fail: ${who(source)}`),
      onChoicePoint: ({ depth, isSecond, label }) =>
        log.push(`choice ${depth} ${isSecond} ${label}`),
    });
    const clash = (context) =>
      context.add(new Before(context, ...context.variables([x, z]), 9).setName('clash'));
    solver.solve({ goal: Goal.and(z.eq(0), Goal.or(clash, x.ne(2).setName('skip'), 'fork')) });
    expect(log).toEqual(
      expect.arrayContaining([
        'y min 1: order',
        `run: ${Switch.name} < rule`,
        'x min 1: Mirror < Switch < rule',
        'choice 1 false fork',
        'fail: clash',
        'choice 1 true fork',
        'x remove 2: skip',
        'y remove 2: demon < Mirror < Switch < rule',
      ]),
    );
    log.length = 0;
    solver.setTrace().solve();
    expect(log).toEqual([]);
  });

  test('changes no solution', () => {
    for (const seed of seeds(40)) {
      const { model } = smallModel(seed, 4);
      const sources = new Set();
      const solver = new Solver(model).setTrace({
        onChange: ({ source }) => sources.add(source.name),
      });
      expect(keys(solver.solutions())).toEqual(keys(bruteForce(model)));
      expect(sources).not.toContain('objective');
    }
  });
});
