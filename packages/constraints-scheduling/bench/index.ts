import {
  type IntExpr,
  type Interval,
  Model,
  cumulative,
  intervalVar,
  max,
  noOverlap,
} from '@tutti-cp/concert';
import { scheduling } from '@tutti-cp/constraints-scheduling';
import { type FilterLevel, Random, Solver } from '@tutti-cp/solver';
import { runSuite } from '@tutti-cp/tools/benchmark';

const LEVELS: readonly FilterLevel[] = ['low', 'basic', 'medium', 'extended'];

function randomIntervals(model: Model, random: Random, count: number, longest: number): Interval[] {
  const intervals = Array.from({ length: count }, (): Interval =>
    intervalVar(model, { start: [0, count * longest], duration: 1 + random.below(longest) }),
  );
  model.minimize(max(intervals.map(({ end }: Interval): IntExpr => end)));
  return intervals;
}

/** Each job visits every machine, in a random order. */
function jobShop(size: number): Model {
  const model = new Model();
  const random = new Random(1);
  const operations = randomIntervals(model, random, size * size, 99);
  const machines = Array.from({ length: size }, (): Interval[] => []);
  for (let job = 0; job < size; job++) {
    for (const [step, machine] of random.shuffle([...machines]).entries()) {
      const operation = operations[job * size + step];
      machine.push(operation);
      if (step > 0) model.add(operations[job * size + step - 1].endsBeforeStart(operation));
    }
  }
  for (const machine of machines) model.add(noOverlap(machine));
  return model;
}

/** Tasks that use every resource, with about as many precedences as tasks. */
function project(taskCount: number, resourceCount: number): Model {
  const model = new Model();
  const random = new Random(1);
  const tasks = randomIntervals(model, random, taskCount, 10);
  for (let i = 1; i < taskCount; i++) model.add(tasks[random.below(i)].endsBeforeStart(tasks[i]));
  for (let resource = 0; resource < resourceCount; resource++) {
    model.add(
      cumulative(
        tasks,
        tasks.map((): number => 1 + random.below(10)),
        15,
      ),
    );
  }
  return model;
}

function prove(model: Model, kind: string, level: FilterLevel): void {
  const solver = new Solver(model, { plugins: [scheduling] }).setDefaultFilterLevel(kind, level);
  const { status } = solver.solve();
  if (status !== 'optimal') throw new Error(`expected an optimum, but got ${status}`);
}

function findOne(model: Model): void {
  const { solution } = new Solver(model, { plugins: [scheduling] }).solve({ solutionLimit: 1 });
  if (solution === undefined) throw new Error('expected a solution');
}

const tasks: Record<string, () => void> = {};
const shop = jobShop(12);
const small = project(22, 4);
for (const level of LEVELS) {
  tasks[`job shop, 12 x 12, ${level}`] = (): void => prove(shop, 'noOverlap', level);
}
for (const level of LEVELS) {
  tasks[`project, 22 tasks, ${level}`] = (): void => prove(small, 'cumulative', level);
}
for (const count of [2000, 5000]) {
  const large = project(count, 1);
  tasks[`first solution, ${count} tasks on a cumulative`] = (): void => findOne(large);
}
await runSuite('constraints-scheduling', tasks);
