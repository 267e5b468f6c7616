/** What side constraints cost the route search, where the best known plan satisfies them; and VROOM without any. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type Constraint,
  Random,
  type Routing,
  Solver,
  type Stop,
  type Vehicle,
  max,
  sum,
} from '@tutti-cp/all';
import {
  type DimensionArgs,
  type Layout,
  layoutOf,
  planningKinds,
} from '@tutti-cp/concert/planning';
import { type Problem, readProblem } from '@tutti-cp/problems';
import { formatTable, measureProcess, readTsv } from '@tutti-cp/tools/benchmark';

const USAGE = `usage: tsx side-constraints.ts FILE... [--seeds 3] [--time-limit 10] [--vroom PROGRAM]
Each file is in the format cvrp or vrptw, beside a best-known.tsv. Its best plan is in a .sol file, or else must be found.`;
const PAIRS = 5;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '3' },
    'time-limit': { type: 'string', default: '10' },
    vroom: { type: 'string' },
  },
});
const [seeds, timeLimitSeconds] = [Number(values.seeds), Number(values['time-limit'])];
if (positionals.length === 0 || !(seeds >= 1 && timeLimitSeconds > 0)) {
  console.error(USAGE);
  process.exit(2);
}

/** The indices of the stops on each route. */
type Routes = readonly (readonly number[])[];
type Side = (fleet: Routing, best: Routes, layout: Layout) => Constraint[];

/** The first and the last stop of some routes, which lie further apart than most. */
function endsOf({ stops }: Routing, best: Routes): Stop[][] {
  const long = new Random(1).shuffle(best.filter(({ length }: Routes[0]): boolean => length > 2));
  return long
    .slice(0, PAIRS)
    .map((route: Routes[0]): Stop[] => [stops[route[0]], stops[route[route.length - 1]]]);
}

const SIDES: Readonly<Record<string, Side>> = {
  none: (): Constraint[] => [],
  together: (fleet: Routing, best: Routes): Constraint[] =>
    endsOf(fleet, best).map(([a, b]: Stop[]): Constraint => a.vehicle.eq(b.vehicle)),
  before: (fleet: Routing, best: Routes): Constraint[] =>
    endsOf(fleet, best).map(([a, b]: Stop[]): Constraint => a.arrival.lt(b.arrival)),
  /** What all vehicles drive beyond the mean route is no more than in the best plan. */
  overtime({ vehicles }: Routing, best: Routes, layout: Layout): Constraint[] {
    const lengths = best.map((route: Routes[0]): number => {
      const points = [
        0,
        ...route.map((stop: number): number => layout.vehicles + stop),
        layout.nodes,
      ];
      return total(
        points
          .slice(1)
          .map((to: number, i: number): number =>
            layout.step(layout.args.dimensions[1], 0, points[i], to),
          ),
      );
    });
    const usual = Math.round(total(lengths) / lengths.length);
    const budget = total(lengths.map((length: number): number => Math.max(0, length - usual)));
    return [
      sum(
        vehicles.map(({ distance }: Vehicle): ReturnType<typeof max> =>
          max([0, distance.minus(usual)]),
        ),
      ).le(budget),
    ];
  },
};

function total(numbers: readonly number[]): number {
  return numbers.reduce((a: number, b: number): number => a + b, 0);
}

async function open(file: string): Promise<{ problem: Problem; fleet: Routing; layout: Layout }> {
  const problem = await readProblem(file, readFileSync(file));
  const constraint = [...problem.model.constraints].find(planningKinds.fleet.matches);
  if (problem.routing === undefined || constraint === undefined)
    throw new Error(`${file} is too small to be a routing`);
  return { problem, fleet: problem.routing, layout: layoutOf(constraint.args) };
}

async function bestRoutes(file: string, known: number): Promise<Routes> {
  const published = join(dirname(file), `${parse(file).name}.sol`);
  if (existsSync(published)) {
    const lines = readFileSync(published, 'utf8').match(/(?<=^Route.*:).*/gm) ?? [];
    return lines.map((line: string): number[] =>
      line
        .trim()
        .split(/\s+/)
        .map((stop: string): number => Number(stop) - 1),
    );
  }
  const { problem, fleet } = await open(file);
  const search = new Solver(problem.model).start({ timeLimitSeconds: 6 * timeLimitSeconds });
  while (search.advance() !== 'ended') {
    const { solution } = search;
    if (solution === undefined || (problem.inUnits ?? Number)(solution.objective as number) > known)
      continue;
    return fleet
      .plan(solution)
      .routes.map(({ visits }: { visits: readonly { stop: string }[] }): number[] =>
        visits.map(({ stop }: { stop: string }): number => fleet.stop(stop).index),
      );
  }
  throw new Error(`${file} has no .sol file, and its best known value was not reached`);
}

/** Its objective in the model's units, at its most thorough level on one thread, and its seconds. */
async function runVroom(program: string, layout: Layout): Promise<[number, number]> {
  const { vehicles, nodes, args } = layout;
  const [time, distance, load]: readonly DimensionArgs[] = args.dimensions;
  const sites = [
    0,
    ...Array.from(
      { length: nodes - vehicles },
      (_: unknown, stop: number): number => vehicles + stop,
    ),
  ];
  const input = {
    matrices: {
      car: {
        durations: sites.map((from: number): number[] =>
          sites.map((to: number): number => layout.step(distance, 0, from, to)),
        ),
      },
    },
    vehicles: time.limits.map((shift: readonly number[], id: number): object => ({
      id,
      start_index: 0,
      end_index: 0,
      capacity: [load.limits[id][1]],
      time_window: time.windows.some(Boolean) ? shift : undefined,
    })),
    jobs: time.amounts.map((service: number, id: number): object => ({
      id,
      location_index: id + 1,
      service,
      delivery: [load.preloads?.[id]],
      time_windows: time.windows[vehicles + id],
    })),
  };
  const folder = mkdtempSync(join(tmpdir(), 'tutti-vroom-'));
  writeFileSync(join(folder, 'in.json'), JSON.stringify(input));
  const startedAt = performance.now();
  const flags = ['-i', join(folder, 'in.json'), '-t', '1', '-x', '5', '-l', `${timeLimitSeconds}`];
  const { stdout } = await measureProcess([program, ...flags], 10 * timeLimitSeconds);
  rmSync(folder, { recursive: true });
  const { cost, unassigned } = JSON.parse(stdout).summary;
  return [unassigned === 0 ? cost : NaN, (performance.now() - startedAt) / 1000];
}

const rows: string[][] = [];
for (const file of positionals) {
  const { name } = parse(file);
  const table = readTsv(join(dirname(file), 'best-known.tsv'), ['instance', 'value']);
  const known = Number(
    table.find(({ cells }: (typeof table)[0]): boolean => cells.instance === name)?.cells.value,
  );
  const best = await bestRoutes(file, known);
  const gapOf = ({ inUnits = Number }: Problem, objective: number = NaN): number =>
    100 * (inUnits(objective) / known - 1);
  const row = [name];
  for (const side of Object.values(SIDES)) {
    const gaps: number[] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const { problem, fleet, layout } = await open(file);
      problem.model.add(side(fleet, best, layout));
      gaps.push(
        gapOf(problem, new Solver(problem.model).solve({ timeLimitSeconds, seed }).objective),
      );
    }
    row.push((total(gaps) / seeds).toFixed(2));
  }
  const { problem, layout } = await open(file);
  const [cost, seconds] = values.vroom === undefined ? [] : await runVroom(values.vroom, layout);
  rows.push([
    ...row,
    seconds === undefined ? '' : `${gapOf(problem, cost).toFixed(2)} in ${seconds.toFixed(1)} s`,
  ]);
  console.error(rows[rows.length - 1].join('  '));
}
console.log(formatTable(['gap %', ...Object.keys(SIDES), 'VROOM'], rows));
