import type { Model, Solution } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { requireWhole, runSteps } from '@tutti-cp/solver/orchestration';
import { specialistFor } from '../recognition/recognition.js';

const WORK = 250_000;

/**
 * A good solution from a moment of the model's specialist, if it has one that needs no engine. As a
 * hint, it gives a large model an answer before extraction is over.
 */
export function headStart(model: Model, seed: number = 0): Solution | undefined {
  const specialist = runSteps(specialistFor(model, new Random(requireWhole('seed', seed))));
  if (specialist?.setting.isSelfSufficient !== true) return undefined;
  specialist.run(WORK);
  const solution = specialist.bestCost < Infinity ? specialist.solution() : undefined;
  return solution?.violations().length === 0 ? solution : undefined;
}
