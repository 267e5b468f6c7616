/** Times the root relaxation and the proof of each file, beside HiGHS on the same rows. */
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { parseArgs } from 'node:util';
import { Solver } from '@tutti-cp/all';
import type { Model } from '@tutti-cp/concert';
import { type MethodContext, type Work, searchMethods } from '@tutti-cp/solver';
import { formatTable, readTsv } from '@tutti-cp/tools/benchmark';
import { type Formulation, Program, type Row } from '@tutti-cp/solver/linear';
import loadHighs, { type ModelData, type Model as Peer } from 'highs';
import { Builder } from '../src/rows/builder.js';
import { FAMILIES } from './models.js';

const USAGE = `usage: tsx files.ts FOLDER [--names a,b] [--time-limit SECONDS]
The folder is named gap, uflp or nrp, and has NAME.txt for each instance in its best-known.tsv.
With a time limit of 0, only the roots are solved. All times are those of the processor.`;
/** A root is solved again until this many seconds have gone by, and its best time counts. */
const REPEAT_SECONDS = 2;

// Its types describe the CommonJS build, where the loader is one level further down.
const highs = await (loadHighs as unknown as typeof loadHighs.default)();

function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done === true) return step.value;
  }
}

function timed<Result>(run: () => Result): [Result, number] {
  const before = process.cpuUsage();
  const result = run();
  const { user, system } = process.cpuUsage(before);
  return [result, (user + system) / 1e6];
}

function bestOf(run: () => [value: number, seconds: number]): [number, number] {
  let best = run();
  for (
    const end = performance.now() + 1000 * (REPEAT_SECONDS - best[1]);
    performance.now() < end;
  ) {
    const next = run();
    if (next[1] < best[1]) best = next;
  }
  return best;
}

/** The rows that the plugin would start from. */
function formulate(model: Model): Formulation {
  const found: (Formulation | undefined)[] = [];
  const start = ({ extraction, objective }: MethodContext): undefined =>
    void found.push(finish(new Builder(extraction).build(objective)));
  const extensions = [searchMethods.of({ name: 'capture', start })];
  const search = new Solver(model, {
    plugins: [{ name: 'capture', apiVersion: 1, extensions }],
  }).start();
  while (found.length === 0 && search.advance(0.01) !== 'ended');
  if (found[0] === undefined) throw new Error('the model has no relaxation');
  return found[0];
}

function ownRoot(model: Model): [number, number] {
  const formulation = formulate(model);
  return timed((): number => {
    const program = new Program(formulation);
    const ending = finish(program.solve(Infinity, Infinity));
    if (ending !== 'optimal') throw new Error(`the root is ${ending}`);
    return program.costs.reduce(
      (total: number, cost: number, column: number): number =>
        total + cost * program.values[column],
      formulation.offset,
    );
  });
}

function dataOf({ columns, rows, costs, offset }: Formulation): ModelData {
  const size = { numCols: columns.count, numRows: rows.length };
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.length);
  return {
    ...size,
    offset,
    colCost: costs,
    colLower: columns.min,
    colUpper: columns.max,
    rowLower: rows.map((row: Row): number => row.lower),
    rowUpper: rows.map((row: Row): number => row.upper),
    matrix: {
      ...size,
      format: 'csr',
      starts,
      indices: rows.flatMap((row: Row): number[] => row.columns),
      values: rows.flatMap((row: Row): number[] => row.coefficients),
    },
  };
}

function peerRoot(data: ModelData): [number, number] {
  return highs.withModel(data, (peer: Peer): [number, number] => {
    peer.options.set({ output_flag: false });
    const [, seconds] = timed((): unknown => peer.run());
    return [peer.getObjectiveValue(), seconds];
  });
}

/** The seconds of a proof; without one, the objective and its bound. */
function outcome(isProven: boolean, seconds: number, objective: number, bound: number): string {
  const shown = Number.isFinite(objective) ? Math.round(objective) : 'none';
  return isProven ? `${seconds.toFixed(1)} s` : `${shown} / ${Math.ceil(bound - 1e-6)}`;
}

function ownProof(model: Model, timeLimitSeconds: number): string {
  const [result, seconds] = timed((): ReturnType<Solver['solve']> =>
    new Solver(model).solve({ timeLimitSeconds }),
  );
  return outcome(
    result.status === 'optimal',
    seconds,
    result.objective ?? NaN,
    result.bound ?? NaN,
  );
}

function peerProof(data: ModelData, timeLimit: number): string {
  const integrality = new Int32Array(data.numCols).fill(highs.constants.variableType.integer);
  return highs.withModel({ ...data, integrality }, (peer: Peer): string => {
    peer.options.set({ output_flag: false, time_limit: timeLimit, mip_rel_gap: 0 });
    const [status, seconds] = timed((): number => peer.run().modelStatus);
    const bound = Number(peer.info.get('mip_dual_bound'));
    return outcome(
      status === highs.constants.modelStatus.optimal,
      seconds,
      peer.getObjectiveValue(),
      bound,
    );
  });
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { names: { type: 'string' }, 'time-limit': { type: 'string', default: '30' } },
});
const [folder = ''] = positionals;
const timeLimit = Number(values['time-limit']);
if (positionals.length !== 1 || !Object.hasOwn(FAMILIES, basename(folder)) || !(timeLimit >= 0)) {
  console.error(USAGE);
  process.exit(2);
}
const listed = readTsv(join(folder, 'best-known.tsv'), ['instance']).map(
  ({ cells }: { cells: Record<string, string> }): string => cells.instance,
);
const header = ['instance', 'root', 'Tutti, ms', 'HiGHS, ms', 'ratio'];
if (timeLimit > 0) header.push('Tutti', 'HiGHS');
const table: string[][] = [];
for (const name of values.names?.split(',') ?? listed) {
  const model = FAMILIES[basename(folder)](readFileSync(join(folder, `${name}.txt`), 'utf8'));
  const data = dataOf(formulate(model));
  const [root, own] = bestOf((): [number, number] => ownRoot(model));
  const [expected, peer] = bestOf((): [number, number] => peerRoot(data));
  const isRight = Math.abs(root - expected) <= 1e-5 * Math.abs(expected);
  if (!isRight) process.exitCode = 1;
  const shown = `${isRight ? '' : `WRONG, not ${expected}: `}${root.toFixed(1)}`;
  const row = [
    name,
    shown,
    (1000 * own).toFixed(1),
    (1000 * peer).toFixed(1),
    (own / peer).toFixed(2),
  ];
  if (timeLimit > 0) row.push(ownProof(model, timeLimit), peerProof(data, timeLimit));
  console.error(row.join(' '));
  table.push(row);
}
console.log(formatTable(header, table));
