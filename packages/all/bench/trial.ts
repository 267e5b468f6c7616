/** Measures one case at one size, and prints a `Trial`. Arguments: name, size, seconds, clock. */
import { existsSync, openSync, readSync } from 'node:fs';
import { Model, Solver } from '@tutti-cp/all';
import { CASES, type Case } from './cases.js';

/** Times are in seconds. */
export interface Trial {
  /** How the solve with a time limit ended. */
  readonly outcome: string;
  readonly limitOverrun: number;
  readonly abortOverrun: number;
  readonly longestBlock: number;
  readonly peakMebibytes: number;
  /** The memory of the process before it built the model. */
  readonly idleMebibytes: number;
}

const THREAD_TIMES = '/proc/thread-self/schedstat';

/** Milliseconds of CPU time: the main thread's on Linux, and elsewhere those of all threads. */
function cpuClock(): () => number {
  if (!existsSync(THREAD_TIMES)) {
    return (): number => (process.cpuUsage().user + process.cpuUsage().system) / 1000;
  }
  const file = openSync(THREAD_TIMES, 'r');
  const text = Buffer.alloc(32);
  return (): number => {
    // Asking for the usage makes the kernel bring the thread's time up to date.
    process.cpuUsage();
    return parseInt(text.toString('latin1', 0, readSync(file, text, 0, text.length, 0))) / 1e6;
  };
}

const [name, size, limit, clock] = process.argv.slice(2);
const seconds = Number(limit);
if (clock === 'cpu') performance.now = cpuClock();

const now = (): number => performance.now() / 1000;
const peak = (): number => process.resourceUsage().maxRSS / 1024;
const idleMebibytes = peak();
const { kind, level, build } = CASES.find((each: Case): boolean => each.name === name) as Case;
const model = new Model();
build(model, Number(size));

/** The garbage of what came before is not this solver's. */
function freshSolver(): Solver {
  globalThis.gc?.();
  const solver = new Solver(model);
  return level === undefined ? solver : solver.setDefaultFilterLevel(kind, level);
}

function withLimit(): Pick<Trial, 'outcome' | 'limitOverrun'> {
  const solver = freshSolver();
  const due = now() + seconds;
  const { status } = solver.solve({ timeLimitSeconds: seconds });
  return { outcome: status, limitOverrun: Math.max(0, now() - due) };
}

async function withAbort(): Promise<Pick<Trial, 'abortOverrun' | 'longestBlock'>> {
  const solver = freshSolver();
  const controller = new AbortController();
  let last = now();
  let longestBlock = 0;
  const due = last + seconds;
  const beat = (): void => {
    longestBlock = Math.max(longestBlock, now() - last);
    last = now();
    if (last >= due) controller.abort();
  };
  const timer = setInterval(beat, 1);
  await solver.solveAsync({ signal: controller.signal });
  beat();
  clearInterval(timer);
  return { abortOverrun: Math.max(0, last - due), longestBlock };
}

const times = { ...withLimit(), ...(await withAbort()) };
const trial: Trial = { ...times, peakMebibytes: peak(), idleMebibytes };
console.log(JSON.stringify(trial));
