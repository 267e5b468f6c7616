import { defineConstraint, parameter } from '@tutti-cp/concert';
import { SolverConstraint, extractAs } from '@tutti-cp/solver';

/** `x + gap <= y`, on bounds. */
export class Before extends SolverConstraint {
  constructor(context, x, y, gap = 0) {
    super(context);
    Object.assign(this, { x, y, gap });
  }
  post() {
    this.x.whenRange(this);
    this.y.whenRange(this);
  }
  propagate() {
    this.y.setMin(this.x.min() + this.gap, 0);
    this.x.setMax(this.y.max() - this.gap, 1);
  }
  isViolated() {
    return this.x.min() + this.gap > this.y.max();
  }
  makeOpposite() {
    return new this.constructor(this.context, this.y, this.x, 1 - this.gap);
  }
}

export class ExplainedBefore extends Before {
  explain(why, hint) {
    if (hint === 0) why.atLeast(this.x, why.min(this.x));
    else why.atMost(this.y, why.max(this.y));
  }
}

/** `x = y`, by passing on deltas alone. */
export class Mirror extends SolverConstraint {
  constructor(context, x, y) {
    super(context);
    this.pairs = [
      [x, y],
      [y, x],
    ];
  }
  post() {
    for (const [from, to] of this.pairs) {
      from.whenDomain(
        this.demon((delta) => delta.removed().forEach((value) => to.removeValue(value))),
      );
    }
  }
  propagate() {
    for (const [from, to] of this.pairs) {
      for (const value of to.values()) if (!from.contains(value)) to.removeValue(value);
    }
  }
}

/** `x = y` if `z` is even, and else `x < y`: it adds one of the two once `z` is fixed. */
export class Switch extends SolverConstraint {
  constructor(context, x, y, z) {
    super(context);
    Object.assign(this, { x, y, z });
  }
  post() {
    this.z.whenValue(this);
  }
  propagate() {
    const { context, x, y, z } = this;
    if (z.isFixed())
      context.add(z.value() % 2 === 0 ? new Mirror(context, x, y) : new Before(context, x, y, 1));
  }
}

const MEANINGS = {
  before: [(x, y) => x <= y, (context, x, y) => new Before(context, x, y)],
  explained: [(x, y) => x + 1 <= y, (context, x, y) => new ExplainedBefore(context, x, y, 1)],
  mirror: [(x, y) => x === y, (context, x, y) => new Mirror(context, x, y)],
  switch: [
    (x, y, z) => (z % 2 === 0 ? x === y : x < y),
    (context, x, y, z) => new Switch(context, x, y, z),
  ],
  formula: [
    (x, y, z) => x + 2 <= y || (y + 1 <= z && !(x <= z)),
    (context, x, y, z) =>
      new Before(context, x, y, 2).or(
        new Before(context, y, z, 1).and(new Before(context, x, z).not()),
      ),
  ],
};

export const userKinds = Object.fromEntries(
  Object.entries(MEANINGS).map(([name, [meaning]]) => [
    name,
    defineConstraint({
      name,
      parameters: { terms: parameter.operands },
      holds: ({ terms }, value) => meaning(...terms.map((term) => value(term))),
    }),
  ]),
);

export const userPlugin = {
  name: 'user',
  apiVersion: 1,
  extensions: Object.entries(MEANINGS).map(([name, [, create]]) =>
    extractAs(userKinds[name], (context, { terms }) =>
      create(context, ...context.variables(terms)),
    ),
  ),
};
