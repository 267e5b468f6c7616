/** Runs `tutti solve` on groups of benchmark files, and gives the gaps to the best known values. */
import { readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatTable, measureProcess, readTsv } from '@tutti-cp/tools/benchmark';

interface Group {
  readonly folder: string;
  readonly seconds: number;
  /** In place of `local`. */
  readonly method?: string;
  has(name: string): boolean;
}

const GRACE_SECONDS = 30;
const SHOPS = ['la29', 'abz7', 'ta11', 'ta21'];
const TUTTI = fileURLToPath(new URL('../../cli/bin/tutti.js', import.meta.url));

/** A TSPLIB name ends with its number of nodes. */
const isSmall = (name: string): boolean => Number(/\d+/.exec(name)) <= 442;

const GROUPS: Readonly<Record<string, Group>> = {
  tours: { folder: 'tsplib', seconds: 10, has: isSmall },
  'large-tours': { folder: 'tsplib', seconds: 30, has: (name: string): boolean => !isSmall(name) },
  vehicles: { folder: 'cvrp', seconds: 20, has: (): boolean => true },
  orienteering: { folder: 'oplib', seconds: 20, has: (): boolean => true },
  shops: { folder: 'jobshop', seconds: 30, has: (name: string): boolean => SHOPS.includes(name) },
  windows: automatic('vrptw', 10, /^[A-Z]+\d{3}$/),
  'large-windows': automatic('vrptw', 60, /_10_/),
  pairs: automatic('pdptw', 10, /^[a-z]+\d{3}$/),
  deliveries: automatic('cvrp-x', 30, /-n\d{3}-/),
  'large-deliveries': automatic('cvrp-x', 60, /-n\d{4}-/),
  'flexible-shops': automatic('fjsp', 30, /./),
  projects: automatic('psplib', 30, /^j120/),
  rosters: automatic('nrp', 30, /^Instance(\d|1[0-2])$/),
  'large-rosters': automatic('nrp', 30, /^Instance(1[3-9]|2\d)$/),
};

function automatic(folder: string, seconds: number, names: RegExp): Group {
  return { folder, seconds, method: 'auto', has: (name: string): boolean => names.test(name) };
}

const USAGE = `usage: tsx files.ts DATA [GROUP...] [--seeds 3] [--method local] [--time-limit SECONDS] [--names a,b]
The groups are ${Object.keys(GROUPS).join(', ')}. DATA has a folder for each kind of file,
with a best-known.tsv with the columns instance, value and proven_optimal.`;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: 'string', default: '3' },
    method: { type: 'string' },
    'time-limit': { type: 'string' },
    names: { type: 'string' },
  },
});
const [data, ...chosen] = positionals;
const seeds = Number(values.seeds);
if (
  data === undefined ||
  !(seeds >= 1) ||
  chosen.some((name: string): boolean => !Object.hasOwn(GROUPS, name))
) {
  console.error(USAGE);
  process.exit(2);
}

function mean(numbers: readonly number[]): number {
  return numbers.reduce((a: number, b: number): number => a + b, 0) / numbers.length;
}

interface Outcome {
  /** `NaN` if there is no solution. */
  readonly objective: number;
  readonly routes: number | undefined;
  readonly firstSeconds: number;
  readonly mebibytes: number;
}

async function solve(
  file: string,
  method: string,
  seconds: number,
  seed: number,
): Promise<Outcome> {
  const flags = ['--json', '--method', method, '--time-limit', `${seconds}`, '--seed', `${seed}`];
  const run = await measureProcess(
    [process.execPath, TUTTI, 'solve', file, ...flags],
    seconds + GRACE_SECONDS,
  );
  if (run.exitCode !== 0) throw new Error(`${file} failed:\n${run.stderr}`);
  const { objective, solution } = JSON.parse(run.stdout);
  return {
    objective: objective ?? NaN,
    routes: solution?.routes?.length,
    firstSeconds: Number(/([\d.]+) s +best/.exec(run.stderr)?.[1]),
    mebibytes: run.peakMebibytes ?? NaN,
  };
}

for (const title of chosen.length > 0 ? chosen : Object.keys(GROUPS)) {
  const group = GROUPS[title];
  const folder = join(data, group.folder);
  const seconds = Number(values['time-limit'] ?? group.seconds);
  const sign = group.folder === 'oplib' ? -1 : 1;
  const rows: string[][] = [];
  const gaps: number[] = [];
  for (const { cells } of readTsv(join(folder, 'best-known.tsv'), [
    'instance',
    'value',
    'proven_optimal',
  ])) {
    const { instance, value } = cells;
    if (!group.has(instance) || values.names?.split(',').includes(instance) === false) continue;
    const file = readdirSync(folder).find(
      (each: string): boolean => parse(each).name === instance && !each.endsWith('.sol'),
    );
    if (file === undefined) throw new Error(`${folder} has no instance "${instance}"`);
    const outcomes: Outcome[] = [];
    for (let seed = 1; seed <= seeds; seed++) {
      const outcome = await solve(
        join(folder, file),
        values.method ?? group.method ?? 'local',
        seconds,
        seed,
      );
      if (cells.proven_optimal === 'yes' && sign * outcome.objective < sign * Number(value)) {
        throw new Error(`${instance}: ${outcome.objective} beats the proven optimum ${value}`);
      }
      outcomes.push(outcome);
    }
    const all = (key: keyof Outcome): number[] =>
      outcomes.flatMap((each: Outcome): number | [] => each[key] ?? []);
    const gap = 100 * sign * (mean(all('objective')) / Number(value) - 1);
    const [first, memory] = [Math.max(...all('firstSeconds')), Math.max(...all('mebibytes'))];
    gaps.push(gap);
    rows.push([
      instance,
      value,
      all('objective').join(' '),
      all('routes').join(' '),
      gap.toFixed(2),
      first.toFixed(2),
      memory.toFixed(0),
    ]);
    console.error(rows[rows.length - 1].join('  '));
  }
  rows.push(['mean', '', '', '', mean(gaps).toFixed(2), '', '']);
  console.log(
    `${formatTable([`${title}, ${seconds} s`, 'best known', 'found', 'routes', 'gap %', 'first s', 'MiB'], rows)}\n`,
  );
}
