/** Plants that no file format has: one machine with set-ups and due dates, and generated shops of any size. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type IntExpr,
  Interval,
  Model,
  Random,
  type Range,
  Solver,
  alternative,
  calendar,
  intervalVar,
  max,
  scalarProduct,
  sequence,
  tardiness,
} from '@tutti-cp/all';
import { formatTable, readTsv } from '@tutti-cp/tools/benchmark';

const USAGE = `usage: tsx plants.ts (--setups FOLDER [--from 41] | --operations 20000) [--seeds 3] [--time-limit 10]
The folder has Cicirello's files wt_sds_N.instance, and a best-known.tsv with the columns instance and value.`;
const SHOP = {
  steps: 10,
  choices: 3,
  machines: 50,
  types: 8,
  day: 480,
  night: 120,
  lunch: 30,
} as const;

function oneMachine(text: string): Model {
  const numbersAfter = (heading: string): number[] =>
    (new RegExp(`${heading}:([-\\d\\s]+)`).exec(text)?.[1] ?? '').trim().split(/\s+/).map(Number);
  const [durations, weights, dues, changes] = [
    'Process Times',
    'Weights',
    'Duedates',
    'Setup Times',
  ].map(numbersAfter);
  const { length } = durations;
  const setups = Array.from({ length: length + 1 }, (): number[] => new Array(length).fill(0));
  for (let i = 0; i < changes.length; i += 3)
    (setups.at(changes[i]) as number[])[changes[i + 1]] = changes[i + 2];
  const horizon =
    durations.reduce((a: number, b: number): number => a + b) + length * Math.max(...setups.flat());
  const model = new Model();
  const tasks = durations.map((duration: number): Interval =>
    intervalVar(model, { deadline: horizon, duration }),
  );
  sequence(model, tasks, { setups, initial: length });
  return model.minimize(
    scalarProduct(
      weights,
      tasks.map((task: Interval, i: number): IntExpr => tardiness(task, dues[i])),
    ),
  );
}

/** Jobs whose steps each have a choice of machines. Those have set-ups, close at night, and stop for lunch. */
function shop(operations: number, random: Random): Model {
  const { steps, choices, machines, types, day, night, lunch } = SHOP;
  const model = new Model();
  const horizon = Math.ceil((200 * operations) / machines) + 10 * day;
  const queues = Array.from(
    { length: machines },
    (): { task: Interval; type: number; work: number }[] => [],
  );
  const ends: IntExpr[] = [];
  for (let job = 0; job < operations / steps; job++) {
    const type = random.below(types);
    let last: Interval | undefined;
    for (let step = 0; step < steps; step++) {
      const whole = intervalVar(model, { start: [0, horizon], duration: [1, 100 + lunch] });
      const options = random
        .shuffle([...queues])
        .slice(0, choices)
        .map((queue: (typeof queues)[0]): Interval => {
          const task = new Interval(whole.start, whole.duration, model.boolVar());
          queue.push({ task, type, work: 10 + random.below(90) });
          return task;
        });
      model.add(alternative(whole, options), last?.endsBeforeStart(whole) ?? []);
      last = whole;
    }
    ends.push((last as Interval).end);
  }
  const daily = (from: number, length: number): Range[] =>
    Array.from({ length: horizon / (day + night) + 1 }, (_: unknown, i: number): Range => [
      i * (day + night) + from,
      i * (day + night) + from + length,
    ]);
  const hours = { closed: daily(day, night), breaks: daily(day / 2, lunch) };
  for (const queue of queues) {
    const column = <Key extends keyof (typeof queue)[0]>(key: Key): (typeof queue)[0][Key][] =>
      queue.map((each: (typeof queue)[0]): (typeof queue)[0][Key] => each[key]);
    const row = (_: unknown, from: number): number[] =>
      Array.from({ length: types }, (_: unknown, to: number): number =>
        from === to ? 0 : 5 + random.below(25),
      );
    sequence(model, column('task'), {
      types: column('type'),
      setups: Array.from({ length: types }, row),
    });
    model.add(calendar(column('task'), { ...hours, work: column('work') }));
  }
  return model.minimize(max(ends));
}

const { values } = parseArgs({
  options: {
    setups: { type: 'string' },
    from: { type: 'string', default: '41' },
    operations: { type: 'string' },
    seeds: { type: 'string', default: '3' },
    'time-limit': { type: 'string', default: '10' },
  },
});
const seeds = Array.from(
  { length: Number(values.seeds) },
  (_: unknown, i: number): number => i + 1,
);
const timeLimitSeconds = Number(values['time-limit']);
const rows: string[][] = [];
if (values.setups !== undefined) {
  for (const { cells } of readTsv(join(values.setups, 'best-known.tsv'), ['instance', 'value'])) {
    if (Number(/\d+/.exec(cells.instance)) < Number(values.from)) continue;
    const model = oneMachine(
      readFileSync(join(values.setups, `${cells.instance}.instance`), 'utf8'),
    );
    const found = seeds.map(
      (seed: number): number =>
        new Solver(model).solve({ seed, timeLimitSeconds }).objective ?? NaN,
    );
    const mean = found.reduce((a: number, b: number): number => a + b) / found.length;
    rows.push([
      cells.instance,
      cells.value,
      found.join(' '),
      (100 * (mean / Number(cells.value) - 1)).toFixed(2),
    ]);
  }
  console.log(formatTable(['instance', 'best known', 'found', 'gap %'], rows));
} else if (values.operations !== undefined) {
  for (const seed of seeds) {
    const startedAt = performance.now();
    const seconds = (): string => ((performance.now() - startedAt) / 1000).toFixed(2);
    const solver = new Solver(shop(Number(values.operations), new Random(seed)));
    const row = [seconds()];
    const onSolution = ({ objective }: { objective: number | undefined }): void =>
      void (row.length === 1 && row.push(seconds(), `${objective}`));
    const { objective, bound } = solver.solve({ seed, timeLimitSeconds, onSolution });
    rows.push([
      ...row,
      `${objective}`,
      `${bound}`,
      seconds(),
      `${process.resourceUsage().maxRSS >> 10}`,
    ]);
  }
  console.log(
    formatTable(
      ['modelled at s', 'first at s', 'first', 'best', 'bound', 'ended at s', 'peak MiB so far'],
      rows,
    ),
  );
} else {
  console.error(USAGE);
  process.exit(2);
}
