/**
 * Checks that limits hold for every kind, at the stated size and at a tenth of it. The exit code is 1
 * if a target is missed. Arguments select the cases whose names contain one of them.
 *
 *   --cpu        use CPU time as the clock, for a busy machine
 *   --seconds S  the time limit, and the time of the abort (default 1)
 *   --scale F    multiply every size by F
 */
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { type Kind, kinds } from '@tutti-cp/all';
import { formatTable, measureProcess } from '@tutti-cp/tools/benchmark';
import { CASES, type Case } from './cases.js';
import type { Trial } from './trial.js';

const MAX_OVERRUN = 0.2;
const MAX_BLOCK = 0.1;
const MAX_MEBIBYTES = 1e9 / 2 ** 20;
/** Ten times the input may take ten times the memory, and this much for the heap's own steps. */
const GROWTH_ALLOWANCE = 64;
/** A trial that is this many seconds late is ended. */
const PATIENCE = 20;
const TRIAL = fileURLToPath(new URL('trial.ts', import.meta.url));

const { values: options, positionals: wanted } = parseArgs({
  allowPositionals: true,
  options: {
    cpu: { type: 'boolean', default: false },
    seconds: { type: 'string', default: '1' },
    scale: { type: 'string', default: '1' },
  },
});

/** The trial, or why there is none. */
async function run({ name }: Case, size: number): Promise<Trial | string> {
  const node = [process.execPath, '--expose-gc', '--import', 'tsx'];
  const { stdout, stderr, exitCode, overran } = await measureProcess(
    [...node, TRIAL, name, `${size}`, options.seconds, options.cpu ? 'cpu' : 'wall'],
    (2 * Number(options.seconds) + PATIENCE) * (options.cpu ? 3 : 1),
  );
  if (exitCode === 0) return JSON.parse(stdout) as Trial;
  if (overran) return 'did not end';
  return /^(FATAL|\w*Error).{0,100}/m.exec(stderr)?.[0] ?? `exit code ${exitCode}`;
}

function missesOf(trial: Trial, tenth: Trial | string | undefined): string[] {
  const used = ({ peakMebibytes, idleMebibytes }: Trial): number => peakMebibytes - idleMebibytes;
  const targets = {
    limit: trial.limitOverrun <= MAX_OVERRUN,
    abort: trial.abortOverrun <= MAX_OVERRUN,
    block: trial.longestBlock <= MAX_BLOCK,
    memory: trial.peakMebibytes < MAX_MEBIBYTES,
    growth: typeof tenth !== 'object' || used(trial) <= 10 * used(tenth) + GROWTH_ALLOWANCE,
  };
  return Object.entries(targets).flatMap(([name, isMet]: [string, boolean]): string[] =>
    isMet ? [] : [name],
  );
}

/** The last cell has what was missed. */
function cellsOf(trial: Trial | string, tenth: Trial | string | undefined): string[] {
  if (typeof trial === 'string') return ['', '', '', '', '', trial];
  const times = [trial.limitOverrun, trial.abortOverrun, trial.longestBlock];
  return [
    trial.outcome,
    ...times.map((time: number): string => time.toFixed(2)),
    trial.peakMebibytes.toFixed(0),
    missesOf(trial, tenth).join(', '),
  ];
}

for (const kind of Object.values<Kind>(kinds)) {
  if (!CASES.some((each: Case): boolean => each.kind === kind)) {
    throw new Error(`the kind "${kind.name}" has no case`);
  }
}
const chosen = CASES.filter(
  ({ name }: Case): boolean =>
    wanted.length === 0 || wanted.some((part: string): boolean => name.includes(part)),
);
if (chosen.length === 0) throw new Error(`no case has "${wanted.join('" or "')}" in its name`);

const rows: string[][] = [];
for (const each of chosen) {
  const size = 10 * Math.round((each.size * Number(options.scale)) / 10);
  const tenth = await run(each, size / 10);
  rows.push([each.name, `${size / 10}`, ...cellsOf(tenth, undefined)]);
  rows.push([each.name, `${size}`, ...cellsOf(await run(each, size), tenth)]);
}
const header = ['case', 'size', 'result', 'past limit, s', 'past abort, s', 'block, s', 'peak MiB'];
const missed = rows.filter((row: string[]): boolean => row.at(-1) !== '').length;
console.log(formatTable([...header, 'missed'], rows));
console.log(`\n${missed} of ${rows.length} rows miss a target`);
process.exitCode = missed === 0 ? 0 : 1;
