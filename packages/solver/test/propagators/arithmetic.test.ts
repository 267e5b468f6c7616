import * as cp from '@tutti-cp/concert';
import { between, smallVariable, smallVariables } from '@tutti-cp/solver/testing';
import { describe, it } from 'vitest';
import { RELATIONS, disguise, pick, repeat } from '../random-models/generators.js';
import { check } from '../random-models/runs.js';

const EXPRESSIONS = {
  times: ([x, y]) => x.times(y),
  square: ([x]) => x.times(x),
  div: ([x, y]) => x.div(y),
  mod: ([x, y]) => x.mod(y),
  'div by a remainder': ([x, y, z]) => x.div(y.mod(z)),
  pow: ([x, y]) => x.pow(cp.min([y, 5])),
  abs: ([x]) => x.abs(),
  min: (terms) => cp.min(terms),
  max: (terms) => cp.max(terms),
  conditional: ([x, y, z]) => cp.conditional(z.gt(0), x, y),
  element: ([index, ...items]) => cp.element([...items, 2, items[0]], index),
  count: ([target, ...terms]) => cp.count([...terms, 1], target),
};

describe.each(Object.entries(EXPRESSIONS))('%s', (_name, make) => {
  it.each([3, 12])('is right on values up to %i, as a result and as an objective', (reach) => {
    check((model, random) => {
      const range = { min: -reach, max: reach };
      const variables = [
        smallVariable(model, random, { ...range, size: 7 }),
        smallVariable(model, random, range),
        smallVariable(model, random, { ...range, size: 2 }),
      ];
      const expression = make(variables.map((variable) => disguise(random, variable)));
      const target = disguise(random, smallVariable(model, random, range));
      if (random.below(3) === 0) model[pick(random, ['minimize', 'maximize'])](expression);
      return expression[pick(random, ['eq', 'eq', ...RELATIONS])](target);
    });
  });
});

describe('strength', () => {
  const options = { logical: false, instances: 20 };

  it.each(['min', 'max'])('%s is bounds consistent', (name) => {
    check(
      (model, random) => {
        const [result, ...terms] = smallVariables(model, random, 4, { min: -9, max: 9 });
        return cp[name](terms).eq(result);
      },
      { ...options, consistency: 'bounds' },
    );
  });

  it('element of a short constant array is domain consistent', () => {
    check(
      (model, random) => {
        const [index, result] = smallVariables(model, random, 2, { min: -1, max: 7, size: 8 });
        const items = repeat(7, () => between(random, -1, 7));
        return cp.element(items, index).eq(result);
      },
      { ...options, consistency: 'domain' },
    );
  });
});

describe('long arrays', () => {
  it('element of more constants than get a literal each', () => {
    check(
      (model, random) => {
        const items = repeat(170, () => between(random, -500, 500));
        const expression = cp.element(items, model.intVar(-2, 172, 'index'));
        model.minimize(expression);
        const result = model.intVar([-501, 501, ...repeat(4, () => pick(random, items))], 'result');
        return expression[pick(random, ['eq', 'le', 'ne'])](result);
      },
      { instances: 1 },
    );
  });

  it('element and max of many wide variables', () => {
    check((model, random) => {
      const items = smallVariables(model, random, 6, { min: -90, max: 90, size: 2 });
      const index = model.intVar(0, 6, 'index');
      model.maximize(cp.element(items, index));
      return cp
        .element(items, index)
        .plus(between(random, 0, 90))
        .ge(cp.max(items));
    });
  });
});
