/** Runs `tutti solve --method exact` on routing files, and checks it against the best known values. */
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, parse } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatTable, measureProcess, readTsv } from '@tutti-cp/tools/benchmark';

const USAGE = `usage: tsx files.ts FOLDER [--names a,b] [--time-limit SECONDS] [--or-tools FOLDER]
The first folder has the problem files, and a best-known.tsv with the columns instance, value and
proven_optimal. With --or-tools, the folder where or-tools-wasm is installed, CP-SAT runs on each
TSPLIB file too.`;
const GRACE_SECONDS = 30;

interface Answer {
  readonly status: string;
  readonly objective?: number | null;
  readonly bound?: number | null;
  /** The peer's seconds from the start of its process. */
  readonly answeredAfter?: number;
}

function nearby(path: string): string {
  return fileURLToPath(new URL(path, import.meta.url));
}

/** The answer of a whole process, and the cells that show it. */
async function run(args: readonly string[], seconds: number): Promise<[Answer, string[]]> {
  const measured = await measureProcess([process.execPath, ...args], seconds + GRACE_SECONDS);
  if (measured.exitCode !== 0) throw new Error(`${args.join(' ')} failed:\n${measured.stderr}`);
  const answer: Answer = JSON.parse(measured.stdout);
  const { status, objective, bound, answeredAfter = measured.seconds } = answer;
  const memory = measured.peakMebibytes?.toFixed(0) ?? '';
  return [
    answer,
    [status, `${objective ?? ''}`, `${bound ?? ''}`, answeredAfter.toFixed(2), memory],
  ];
}

async function runPeer(orTools: string, file: string, seconds: number): Promise<string[]> {
  // The reader is part of the command, which this package cannot depend on.
  const reader = new URL('../../cli/src/formats/routing/tsplib-file.ts', import.meta.url);
  const { readTsplibFile } = await import(reader.href);
  const dialect = { types: ['TSP', 'ATSP'], keywords: [] };
  const { distances } = readTsplibFile(readFileSync(file, 'utf8'), dialect);
  const scratch = mkdtempSync(join(tmpdir(), 'tutti-tours-'));
  try {
    const matrix = join(scratch, 'distances.json');
    writeFileSync(matrix, JSON.stringify(distances));
    return (await run([nearby('cp-sat.js'), orTools, matrix, `${seconds}`], seconds))[1];
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** `sign` is 1 where less is better. A known value is reachable; a proven one is also the best. */
function contradicts(answer: Answer, known: number, isProven: boolean, sign: number): boolean {
  const isBeaten = isProven && sign * (answer.objective ?? known) < sign * known;
  return (
    answer.status === 'infeasible' || isBeaten || sign * (answer.bound ?? known) > sign * known
  );
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    names: { type: 'string' },
    'time-limit': { type: 'string', default: '20' },
    'or-tools': { type: 'string' },
  },
});
const seconds = Number(values['time-limit']);
const orTools = values['or-tools'];
if (positionals.length !== 1 || !(seconds > 0)) {
  console.error(USAGE);
  process.exit(2);
}
const [folder] = positionals;
const known = new Map(
  readTsv(join(folder, 'best-known.tsv'), ['instance', 'value', 'proven_optimal']).map(
    ({ cells }: { cells: Record<string, string> }): [string, Record<string, string>] => [
      cells.instance,
      cells,
    ],
  ),
);

const measures = ['objective', 'bound', 'seconds', 'MiB'];
const header = [
  'instance',
  'known',
  'Tutti',
  ...measures,
  ...(orTools ? ['CP-SAT', ...measures] : []),
];
const rows: string[][] = [];
for (const name of values.names?.split(',') ?? known.keys()) {
  const entry = readdirSync(folder).find((each: string): boolean => parse(each).name === name);
  const best = known.get(name);
  if (entry === undefined || best === undefined)
    throw new Error(`${folder} has no instance "${name}"`);
  const file = join(folder, entry);
  const flags = ['--method', 'exact', '--json', '--time-limit', `${seconds}`];
  const [answer, cells] = await run(
    [nearby('../../cli/bin/tutti.js'), 'solve', file, ...flags],
    seconds,
  );
  if (
    contradicts(
      answer,
      Number(best.value),
      best.proven_optimal === 'yes',
      entry.endsWith('.oplib') ? -1 : 1,
    )
  ) {
    cells[0] = `WRONG: ${cells[0]}`;
    process.exitCode = 1;
  }
  if (orTools && /\.a?tsp$/.test(entry)) cells.push(...(await runPeer(orTools, file, seconds)));
  const row = [name, best.value, ...cells];
  console.error(row.join(' '));
  rows.push(header.map((_: string, column: number): string => row[column] ?? ''));
}
console.log(formatTable(header, rows));
