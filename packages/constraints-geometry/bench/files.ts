/** Times proofs of strip packing files, as whole processes, beside other solvers if asked. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatTable, meanTime, measureProcess, readTsv } from '@tutti-cp/tools/benchmark';

const USAGE = `usage: tsx files.ts FOLDER [--names a,b] [--time-limit SECONDS] [--minizinc SOLVER] [--or-tools FOLDER]
FOLDER has the files NAME.TXT, and their least heights in a best-known.tsv with the columns instance
and value. --minizinc names a solver such as chuffed; --or-tools is where or-tools-wasm is installed.`;
const GRACE_SECONDS = 20;

interface Answer {
  readonly status: string;
  readonly objective?: number | null;
  /** The seconds to charge, for a process that lingers after its answer. */
  readonly answeredAfter?: number;
}

interface Entrant {
  readonly name: string;
  /** `data` is the same problem as JSON, for strip.mzn. */
  command(file: string, data: string): string[];
  read(output: string): Answer;
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    names: { type: 'string' },
    'time-limit': { type: 'string', default: '20' },
    minizinc: { type: 'string' },
    'or-tools': { type: 'string' },
  },
});
const limit = Number(flags['time-limit']);
if (positionals.length !== 1 || !(limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

function beside(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

function entrants(): Entrant[] {
  const { minizinc, 'or-tools': orTools } = flags;
  const tutti = [process.execPath, beside('../../cli/bin/tutti.js'), 'solve', '--method', 'exact'];
  const all: Entrant[] = [
    {
      name: 'Tutti',
      command: (file: string): string[] => [...tutti, '--json', '--time-limit', `${limit}`, file],
      read: JSON.parse,
    },
  ];
  if (minizinc !== undefined) {
    const driver = ['minizinc', '--solver', minizinc, '-f', '-i', '-t', `${limit * 1000}`];
    all.push({
      name: minizinc,
      command: (_: string, data: string): string[] => [...driver, beside('strip.mzn'), data],
      read: readMiniZinc,
    });
  }
  if (orTools !== undefined) {
    const program = [process.execPath, beside('cp-sat.js'), orTools];
    all.push({
      name: 'CP-SAT',
      command: (_: string, data: string): string[] => [...program, data, `${limit}`],
      read: JSON.parse,
    });
  }
  return all;
}

function readMiniZinc(output: string): Answer {
  const last = [...output.matchAll(/^height (\d+)$/gm)].at(-1);
  if (last === undefined)
    return { status: /UNSATISFIABLE/.test(output) ? 'infeasible' : 'unknown' };
  return { status: /^={10}$/m.test(output) ? 'optimal' : 'feasible', objective: Number(last[1]) };
}

function toJson(file: string): string {
  const [, width, ...items] = readFileSync(file, 'utf8').trim().split(/\s+/).map(Number);
  const column = (position: number): number[] =>
    items.filter((_: number, i: number): boolean => i % 3 === position);
  return JSON.stringify({ width, w: column(1), h: column(2) });
}

const [folder] = positionals;
const optima = new Map<string, number>();
for (const { cells } of readTsv(join(folder, 'best-known.tsv'), ['instance', 'value'])) {
  optima.set(cells.instance, Number(cells.value));
}
const solvers = entrants();
const times = solvers.map((): (number | undefined)[] => []);
const rows: string[][] = [];
const scratch = mkdtempSync(join(tmpdir(), 'tutti-strips-'));
process.once('exit', (): void => rmSync(scratch, { recursive: true }));

for (const name of flags.names?.split(',') ?? optima.keys()) {
  const optimum = optima.get(name);
  if (optimum === undefined) throw new Error(`${folder} has no instance "${name}"`);
  const [file, data] = [join(folder, `${name}.TXT`), join(scratch, 'data.json')];
  writeFileSync(data, toJson(file));
  const row = [name, `${optimum}`];
  for (const [i, solver] of solvers.entries()) {
    const run = await measureProcess(solver.command(file, data), limit + GRACE_SECONDS);
    if (run.exitCode !== 0) throw new Error(`${solver.name} failed on ${name}:\n${run.stderr}`);
    const { status, objective, answeredAfter: seconds = run.seconds } = solver.read(run.stdout);
    const isProven = status === 'optimal';
    const isWrong =
      status === 'infeasible' ||
      (isProven ? objective !== optimum : (objective ?? optimum) < optimum);
    if (isWrong) process.exitCode = 1;
    times[i].push(isProven && !isWrong ? seconds : undefined);
    if (isWrong) row.push(`WRONG: ${status} ${objective}`);
    else row.push(isProven ? seconds.toFixed(2) : `(${objective ?? 'none'})`);
  }
  console.error(row.join(' '));
  rows.push(row);
}

type Times = readonly (number | undefined)[];
rows.push(
  ['proven', '', ...times.map((each: Times): string => `${each.filter(Boolean).length}`)],
  ['mean time', '', ...times.map((each: Times): string => meanTime(each, limit).toFixed(2))],
);
console.log(
  formatTable(['instance', 'optimum', ...solvers.map(({ name }: Entrant): string => name)], rows),
);
