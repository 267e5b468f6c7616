// A constraint of your own: two meetings start at least a gap apart.
import { Model, type Operand, type Solution, max } from 'tutti-cp';
import { SolverConstraint, type SolverContext, type SolverVar } from 'tutti-cp';
import { defineConstraint, extractAs, parameter } from 'tutti-cp';
import { type Bar, drawBars, solve } from '../worker/page.js';

const GAP = 3;
type Pair = { readonly x: Operand; readonly y: Operand };

// What it means
const apart = defineConstraint({
  name: 'apart',
  parameters: { x: parameter.operand, y: parameter.operand },
  holds: ({ x, y }, value): boolean => Math.abs(value(x) - value(y)) >= GAP,
});

// How it prunes
class Apart extends SolverConstraint {
  private readonly pair: SolverVar[];

  constructor(context: SolverContext, { x, y }: Pair) {
    super(context);
    this.pair = [context.variable(x), context.variable(y)];
  }

  post(): void {
    for (const variable of this.pair) variable.whenValue(this);
  }

  propagate(): void {
    for (const [i, one] of this.pair.entries()) {
      if (!one.isFixed()) continue;
      for (let step = 1 - GAP; step < GAP; step++)
        this.pair[1 - i].removeValue(one.value() + step);
    }
  }
}
const extension = extractAs(
  apart,
  (context: SolverContext, pair: Pair): Apart => new Apart(context, pair),
);

const model = new Model();
const starts = model.intVars(6, 0, 30);
for (const [i, x] of starts.entries())
  for (const y of starts.slice(i + 1, i + 4)) model.add(apart.create({ x, y }));
model.minimize(max(starts));

function picture(solution: Solution): string {
  const bars: Bar[] = [];
  for (const [kind, start] of solution.values(starts).entries()) {
    const row = `Team ${kind + 1}`;
    bars.push({ row, start, end: start + GAP, label: `at ${start}`, kind });
  }
  return drawBars(bars);
}

const plugins = [{ name: 'apart', apiVersion: 1, extensions: [extension] }];
await solve({ model, plugins, picture });
