import { Random, type Search, type Tuning } from '@tutti-cp/solver';
import type { Steps } from '@tutti-cp/solver/orchestration';
import { specialistFor } from '../recognition/recognition.js';
import { Patience } from '../specialists/patience.js';
import type { Specialist } from '../specialists/specialist.js';
import type { Run } from './run.js';

/** Makes free search spend most of its work on the methods `local` and `lns`, and none on bounds. */
export const localSearchTuning: Tuning = { shares: { local: 3, lns: 6, bound: 0, cores: 0 } };

const SLICE = 25_000;
/** The work without gain after which a specialist ends a search that has no time limit. */
const FINAL_PATIENCE = 20_000_000;
/** The same before it hands over to the engine, which may get past what blocks it. */
const HANDOVER_PATIENCE = 2_000_000;
const PATIENT_FAILURES = 100_000;

/** The search that needs no configuration. */
export function* searchAutomatically(run: Run): Steps {
  const { model } = run.solver;
  const search = specialistFor(model, new Random(run.options.seed ?? 0));
  const specialist = model.objectives.length === 1 ? yield* run.perform(search) : undefined;
  if (run.isOver) return;
  if (specialist?.setting.isSelfSufficient === true) {
    yield* searchAlone(run, specialist);
    if (run.isOver || !needsEngine(run, specialist)) return;
  }
  const patience = new Patience(PATIENT_FAILURES);
  let failures = 0;
  yield* run.solveFreely(
    { tuning: localSearchTuning },
    ({ statistics }: Search, hasGained: boolean): boolean => {
      patience.spend(statistics.failures - failures, hasGained);
      failures = statistics.failures;
      return run.hasTimeLimit || run.best === undefined || !patience.isSpent;
    },
  );
}

function needsEngine(run: Run, specialist: Specialist): boolean {
  return run.best === undefined || specialist.setting.hasSideConstraints;
}

/** The model is not even extracted, which for a large tour saves most of the memory. */
function* searchAlone(run: Run, specialist: Specialist): Steps {
  const final = new Patience(FINAL_PATIENCE);
  const handover = new Patience(HANDOVER_PATIENCE);
  if (run.best !== undefined) specialist.adopt(run.best);
  while (!run.isOver) {
    const cost = specialist.bestCost;
    const work = specialist.run(SLICE);
    const hasGained = specialist.bestCost < cost && run.offer(specialist.solution());
    final.spend(work, hasGained);
    handover.spend(work, hasGained);
    if (needsEngine(run, specialist) ? handover.isSpent : final.isSpent && !run.hasTimeLimit)
      return;
    yield;
  }
}
