/** A flexible job shop: each step of a job has a choice of machines, and needs an operator. */
import {
  type IntExpr,
  Interval,
  Model,
  Solver,
  alternative,
  cumulative,
  intervalVar,
  max,
  noOverlap,
} from 'tutti-cp';

type Machine = 'saw' | 'lathe' | 'mill' | 'drill';
/** The minutes that a step takes on each machine that can do it. */
type Step = Partial<Record<Machine, number>>;

const JOBS: Record<string, Step[]> = {
  axle: [{ saw: 4 }, { lathe: 7, mill: 10 }, { drill: 3, mill: 4 }],
  bracket: [{ saw: 3, mill: 5 }, { drill: 6, mill: 4 }, { lathe: 2 }],
  collar: [{ lathe: 5, mill: 6 }, { drill: 4 }, { saw: 2, lathe: 3 }],
  dowel: [{ saw: 2 }, { lathe: 6 }, { drill: 2, mill: 3 }],
};
const OPERATORS = 3;
const HORIZON = 60;

const model = new Model();
const onMachine: Record<Machine, Map<string, Interval>> = {
  saw: new Map(),
  lathe: new Map(),
  mill: new Map(),
  drill: new Map(),
};

/** The step as a whole, which is tied to an optional interval on each of its machines. */
function addStep(name: string, step: Step): Interval {
  const minutes = Object.values(step);
  const whole = intervalVar(model, {
    start: [0, HORIZON],
    duration: [Math.min(...minutes), Math.max(...minutes)],
    name,
  });
  const options = Object.entries(step).map(([machine, duration]: [string, number]): Interval => {
    const option = new Interval(whole.start, duration, model.boolVar(`${name} on ${machine}`));
    onMachine[machine as Machine].set(name, option);
    return option;
  });
  model.add(alternative(whole, options));
  return whole;
}

const steps: Interval[] = [];
for (const [job, recipe] of Object.entries(JOBS)) {
  for (const [i, step] of recipe.entries()) {
    const interval = addStep(`${job} ${i + 1}`, step);
    if (i > 0) model.add(steps[steps.length - 1].endsBeforeStart(interval));
    steps.push(interval);
  }
}
for (const options of Object.values(onMachine)) model.add(noOverlap([...options.values()]));
model.add(cumulative(steps, new Array<number>(steps.length).fill(1), OPERATORS));
model.minimize(max(steps.map(({ end }: Interval): IntExpr => end)));

const { status, solution } = new Solver(model).solve({ timeLimitSeconds: 10 });
console.log(`${status}: done after ${solution?.objective} minutes`);
for (const [machine, options] of Object.entries(onMachine)) {
  for (const [name, { start, end, presence }] of options) {
    if (solution?.value(presence ?? 1) !== 1) continue;
    console.log(`  ${machine}: ${name} from ${solution.value(start)} to ${solution.value(end)}`);
  }
}
