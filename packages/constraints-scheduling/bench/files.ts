/** Runs `tutti solve` on job-shop or PSPLIB files, and checks it against the best known values. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatTable, measureProcess, readTsv } from '@tutti-cp/tools/benchmark';
import { runPeer } from './peer.js';

const USAGE = `usage: tsx files.ts FOLDER [--names a,b] [--time-limit SECONDS] [--method NAME] [--peer SOLVER]
The folder has job-shop files without an ending or PSPLIB files with .sm, and a best-known.tsv with
the columns instance, value and proven_optimal. The peer is a MiniZinc solver, such as chuffed.`;
const TUTTI = fileURLToPath(new URL('../../cli/bin/tutti.js', import.meta.url));
const GRACE_SECONDS = 30;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    names: { type: 'string' },
    'time-limit': { type: 'string', default: '15' },
    method: { type: 'string', default: 'exact' },
    peer: { type: 'string' },
  },
});
const limit = Number(flags['time-limit']);
if (positionals.length !== 1 || !(limit > 0)) {
  console.error(USAGE);
  process.exit(2);
}

async function compare(file: string, known: number, isProven: boolean): Promise<string[]> {
  const options = ['--json', '--method', flags.method, '--time-limit', `${limit}`];
  const command = [process.execPath, TUTTI, 'solve', file, ...options];
  const { exitCode, stdout, stderr, seconds } = await measureProcess(
    command,
    limit + GRACE_SECONDS,
  );
  if (exitCode !== 0) throw new Error(`tutti failed on ${file}:\n${stderr}`);
  const { status, objective, bound } = JSON.parse(stdout);
  const isWrong =
    status === 'infeasible' || bound > known || (isProven && (objective ?? known) < known);
  if (isWrong) process.exitCode = 1;
  const cells = [
    isWrong ? `WRONG: ${status}` : status,
    `${objective ?? ''}`,
    `${bound ?? ''}`,
    seconds.toFixed(2),
  ];
  if (flags.peer === undefined) return cells;

  const peer = await runPeer(flags.peer, file, limit);
  const ratio = peer.isProven && status === 'optimal' ? (seconds / peer.seconds).toFixed(2) : '';
  return [
    ...cells,
    peer.isProven ? 'optimal' : 'stopped',
    peer.objective,
    peer.seconds.toFixed(2),
    ratio,
  ];
}

const [folder] = positionals;
const table = readTsv(join(folder, 'best-known.tsv'), ['instance', 'value', 'proven_optimal']);
type Entry = (typeof table)[number];
const rows: string[][] = [];
for (const name of flags.names?.split(',') ??
  table.map(({ cells }: Entry): string => cells.instance)) {
  const best = table.find(({ cells }: Entry): boolean => cells.instance === name)?.cells;
  const file = [join(folder, name), join(folder, `${name}.sm`)].find(existsSync);
  if (best === undefined || file === undefined)
    throw new Error(`${folder} has no instance "${name}"`);
  rows.push([
    name,
    best.value,
    ...(await compare(file, Number(best.value), best.proven_optimal === 'yes')),
  ]);
  console.error(rows[rows.length - 1].join(' '));
}
const peerColumns =
  flags.peer === undefined ? [] : [flags.peer, 'objective', 'seconds', 'time ratio'];
console.log(
  formatTable(
    ['instance', 'known', 'Tutti', 'objective', 'bound', 'seconds', ...peerColumns],
    rows,
  ),
);
