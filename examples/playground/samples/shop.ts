// Each step of a job runs on one of two machines, at different speeds.
import { type Interval, Model, type Operand, type Solution } from 'tutti-cp';
import { alternative, intervalVar, max, noOverlap } from 'tutti-cp';
import { type Bar, dice, drawBars, solve } from '../worker/page.js';

const [JOBS, STEPS, MACHINES, HORIZON] = [16, 6, 8, 3000];
const roll = dice(7);
const model = new Model();
const machines: Interval[][] = [];
const jobOf = new Map<Interval, number>();
const ends: Operand[] = [];

for (let job = 1; job <= JOBS; job++) {
  let previous: Interval | undefined;
  for (let step = 0; step < STEPS; step++) {
    const start: [number, number] = [0, HORIZON];
    const task = intervalVar(model, { start, duration: [10, 40] });
    const first = roll(0, MACHINES - 1);
    const options: Interval[] = [];
    for (const machine of [first, (first + roll(1, 3)) % MACHINES]) {
      const duration = roll(10, 40);
      const option = intervalVar(model, { start, duration, optional: true });
      options.push(option);
      (machines[machine] ??= []).push(option);
      jobOf.set(option, job);
    }
    model.add(alternative(task, options));
    if (previous) model.add(previous.endsBeforeStart(task));
    if (step === STEPS - 1) ends.push(task.end);
    previous = task;
  }
}
for (const tasks of machines) model.add(noOverlap(tasks ?? []));
model.minimize(max(ends));

function barsOf(solution: Solution): Bar[] {
  const bars: Bar[] = [];
  for (const [machine, tasks = []] of machines.entries()) {
    for (const task of tasks) {
      if (!solution.value(task.presence ?? 1)) continue;
      const [start, end] = solution.values([task.start, task.end]);
      const kind = jobOf.get(task) ?? 0;
      const row = `Machine ${machine + 1}`;
      bars.push({ row, start, end, kind, label: `${kind}` });
    }
  }
  return bars;
}

function describe(solution: Solution): string {
  let text = '';
  for (const { row, label, start, end } of barsOf(solution))
    text += `${row}: job ${label} from ${start} to ${end}\n`;
  return text;
}

const picture = (solution: Solution): string => drawBars(barsOf(solution));
await solve({ model, describe, picture }, 20);
