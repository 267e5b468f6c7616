import { measureProcess } from '../benchmark/index.js';
import { type Answer, contradiction, isFinal, readAnswer } from './answer.js';
import type { Compiled } from './compilation.js';
import type { Instance } from './manifest.js';
import { type FlatZincSolver, solverCommand } from './solvers.js';
import { verify } from './verification.js';

/** How long a solver may run past its own time limit before it is stopped. */
const OVERRUN_SECONDS = 2;

export interface TrialOptions {
  readonly timeLimit: number;
  readonly freeSearch: boolean;
  readonly seed?: number;
  /** The solver that completes solutions to verify them; without one they are not verified. */
  readonly referee: FlatZincSolver | undefined;
  readonly scratch: string;
}

/** One solver's run on one instance. */
export interface Trial {
  readonly outcome: 'finished' | 'unfinished' | 'wrong' | 'failed';
  readonly seconds?: number;
  readonly peakMebibytes?: number;
  readonly status?: Answer['status'];
  readonly objective?: number;
  /** Whether MiniZinc confirmed the solution; absent if there was none to confirm. */
  readonly verified?: boolean;
  /** Why it is wrong, failed or unverified. */
  readonly remark?: string;
}

/** Times the solver's whole process, then checks its answer off the clock. */
export async function runTrial(
  solver: FlatZincSolver,
  instance: Instance,
  compiled: Compiled,
  options: TrialOptions,
): Promise<Trial> {
  const command = solverCommand(solver, compiled.flatZinc, options);
  const run = await measureProcess(command, options.timeLimit + OVERRUN_SECONDS);
  const answer = readAnswer(run.stdout, compiled);
  const { seconds, peakMebibytes } = run;
  const facts = { seconds, peakMebibytes, status: answer.status, objective: answer.objective };

  if (answer.status === 'error' || (run.exitCode !== 0 && !run.overran)) {
    const remark = `exit status ${run.exitCode}: ${run.stderr.trim().slice(-600)}`;
    return { ...facts, outcome: 'failed', remark };
  }
  const fault = contradiction(answer, instance, compiled.sense);
  if (fault !== undefined) return { ...facts, outcome: 'wrong', remark: fault };

  const isInTime = seconds <= options.timeLimit;
  const outcome = isFinal(answer, compiled.sense) && isInTime ? 'finished' : 'unfinished';
  const overrun = run.overran ? 'it ran past its time limit and was stopped' : undefined;
  if (answer.data === undefined || options.referee === undefined) {
    return { ...facts, outcome, remark: overrun };
  }
  const verdict = verify(instance, answer, options.referee, options.scratch);
  return {
    ...facts,
    outcome: verdict.outcome === 'refuted' ? 'wrong' : outcome,
    verified: verdict.outcome === 'verified',
    remark:
      verdict.outcome === 'unverified'
        ? `not verified: ${verdict.reason}`
        : (verdict.reason ?? overrun),
  };
}
