import type { Solution } from '@tutti-cp/concert';
import type { Episodes, MethodContext, SearchMethod } from '@tutti-cp/solver';
import { costOfSolution } from '../evaluation/working-solution.js';
import { inSlices } from '../goals/in-steps.js';
import { Pins } from '../large/fragment.js';
import { mayHaveSpecialist, specialistFor } from '../recognition/recognition.js';
import { Patience } from '../specialists/patience.js';
import type { Specialist } from '../specialists/specialist.js';
import { Pinning } from './pinning.js';
import { SLICE, type Turns, afterWork } from './turns.js';

const SLEEP = 1_000_000;
/** After that much work without gain its best may well be optimal, and it is charged extra. */
const PATIENCE = 1_000_000;
const STAGNATION_CHARGE = 3;
/** The failures that may go into completing a proposal, or into repairing it. */
const REPAIR_FAILURES = 50;

/** The specialist for the model's structure, whose improvements the engine is led to. */
export const localMethod: SearchMethod = {
  name: 'local',
  start(context: MethodContext): Episodes | undefined {
    if (context.costs.length === 0 || !mayHaveSpecialist(context.model)) return undefined;
    return afterWork(context, SLEEP, turns(context, new Pinning(context.extraction)));
  },
};

function* turns(context: MethodContext, pinning: Pinning): Turns {
  const { model, random } = context;
  const { store } = context.extraction;
  const specialist = yield* inSlices(store, specialistFor(model, random), SLICE);
  if (specialist === undefined) return;
  const patience = new Patience(PATIENCE);
  let proposedCost = Infinity;
  // A proposal to a large engine costs much, so the search between two of them takes no less.
  let workOwed = 0;
  let best: Solution | undefined;
  let bestCost = Infinity;
  for (;;) {
    if (context.best() !== best) bestCost = costOfSolution((best = context.best() as Solution));
    // A constraint that the specialist cannot see may have refuted its best.
    const isRefuted = proposedCost < bestCost;
    if (best !== undefined && (isRefuted || bestCost < specialist.bestCost)) {
      specialist.adopt(best);
      proposedCost = Infinity;
      if (isRefuted) workOwed *= 4;
    }
    const costBefore = specialist.bestCost;
    const work = specialist.run(SLICE);
    patience.spend(work, specialist.bestCost < costBefore);
    store.shouldPause(patience.isSpent ? STAGNATION_CHARGE * work : work);
    workOwed -= work;
    if (workOwed > 0 || specialist.bestCost >= Math.min(bestCost, proposedCost)) {
      yield undefined;
      continue;
    }
    proposedCost = specialist.bestCost;
    const startedAt = context.work();
    yield {
      brancher: pinning.begin(pinsOf(specialist), Infinity),
      failures: REPAIR_FAILURES,
      ended: (): void => void (workOwed = context.work() - startedAt),
    };
  }
}

function pinsOf(specialist: Specialist): Pins {
  const pins = new Pins();
  for (const [{ index }, value] of specialist.assignment()) pins.add(index, value, value);
  return pins;
}
