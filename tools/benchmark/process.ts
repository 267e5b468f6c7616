import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Node cannot ask the kernel for a child's peak memory; GNU time can. */
const GNU_TIME = '/usr/bin/time';
const GRACE_SECONDS = 1;

/** What happened to one whole process. */
export interface ProcessRun {
  /** Wall-clock time from start to exit. */
  readonly seconds: number;
  /** Peak resident memory. It is unknown without GNU time, and for a process that was killed. */
  readonly peakMebibytes: number | undefined;
  readonly exitCode: number | null;
  /** Whether it was still running at the deadline. */
  readonly overran: boolean;
  readonly stdout: string;
  readonly stderr: string;
}

/** Runs a command. At the deadline it is interrupted, and a second later killed with its children. */
export async function measureProcess(
  command: readonly string[],
  deadlineSeconds: number,
): Promise<ProcessRun> {
  const scratch = mkdtempSync(join(tmpdir(), 'tutti-measure-'));
  const report = join(scratch, 'memory');
  const hasGnuTime = process.platform === 'linux' && existsSync(GNU_TIME);
  const [program, ...args] = hasGnuTime
    ? [GNU_TIME, '-f', '%M', '-o', report, ...command]
    : command;

  const started = performance.now();
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout.on('data', (chunk: Buffer): number => stdout.push(chunk));
  child.stderr.on('data', (chunk: Buffer): number => stderr.push(chunk));

  let overran = false;
  const stop = (signal: NodeJS.Signals): void => {
    overran = true;
    signalGroup(child.pid, signal);
  };
  // The child has its own process group, so Ctrl-C does not reach it by itself.
  const abandon = (): never => {
    stop('SIGKILL');
    rmSync(scratch, { recursive: true, force: true });
    process.exit(130);
  };
  process.once('SIGINT', abandon).once('SIGTERM', abandon);
  const timers = [
    setTimeout(stop, deadlineSeconds * 1000, 'SIGINT'),
    setTimeout(stop, (deadlineSeconds + GRACE_SECONDS) * 1000, 'SIGKILL'),
  ];
  try {
    const [exitCode] = (await once(child, 'close')) as [number | null];
    return {
      seconds: (performance.now() - started) / 1000,
      peakMebibytes: readPeak(report),
      exitCode,
      overran,
      stdout: Buffer.concat(stdout).toString(),
      stderr: Buffer.concat(stderr).toString(),
    };
  } finally {
    timers.forEach(clearTimeout);
    process.off('SIGINT', abandon).off('SIGTERM', abandon);
    rmSync(scratch, { recursive: true, force: true });
  }
}

function signalGroup(leader: number | undefined, signal: NodeJS.Signals): void {
  try {
    if (leader !== undefined) process.kill(-leader, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

function readPeak(report: string): number | undefined {
  const kibibytes = existsSync(report) ? /^\d+$/m.exec(readFileSync(report, 'utf8')) : null;
  return kibibytes === null ? undefined : Number(kibibytes[0]) / 1024;
}
