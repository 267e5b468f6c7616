import { Model, defineConstraint, parameter, sum } from '@tutti-cp/concert';
import { Random, Solver, SolverConstraint, extractAs, generate } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { Before } from '../custom/examples.js';
import { bruteForce, keys, seeds } from '../search/models.js';

/** `watched → flag = 1`, by asking the watched constraint. */
class Flag extends SolverConstraint {
  constructor(context, watched, flag) {
    super(context);
    Object.assign(this, { watched, flag });
  }
  post() {
    for (const variable of [this.watched.x, this.watched.y, this.flag]) variable.whenRange(this);
  }
  propagate() {
    if (this.watched.isTrue()) this.flag.setValue(1);
  }
}

const kind = defineConstraint({
  name: 'flagged',
  parameters: { terms: parameter.operands },
  holds({ terms }, value) {
    const [x, y, z, flag] = terms.map((term) => value(term));
    return x <= y ? flag === 1 : y < z;
  },
});
const extension = extractAs(kind, (context, { terms }) => {
  const [x, y, z, flag] = context.variables(terms);
  const watched = new Before(context, x, y);
  context.add(new Flag(context, watched, flag));
  return watched.or(new Before(context, y, z, 1));
});

test('asking a constraint that an operator has added in a branch loses no solution', () => {
  for (const seed of seeds(150)) {
    const random = new Random(seed);
    const model = new Model();
    const x = model.intVars(4, 0, 3);
    const flags = model.intVars(2, 0, 1);
    for (const flag of flags)
      model.add(kind.create({ terms: [...random.shuffle([...x]).slice(0, 3), flag] }));
    model.add(sum(flags).le(random.below(2)));
    const solver = new Solver(model, {
      plugins: [{ name: 'flag', apiVersion: 1, extensions: [extension] }],
    });
    const goal = generate(random.shuffle([...x, ...flags]));
    expect(keys(solver.solutions({ goal }))).toEqual(keys(bruteForce(model)));
  }
});
