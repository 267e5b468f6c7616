import { totalOf } from '@tutti-cp/concert/structure';
import { type MethodStatistics, Random, type Search, type Tuning } from '@tutti-cp/solver';
import { type Steps, pairsOf } from '@tutti-cp/solver/orchestration';
import { Team, teams } from '../methods/team.js';
import { Patience } from '../specialists/patience.js';
import type { Run } from './run.js';

/** Has free search spend most of its work on `lns`, or on `local` while that gains, and none on probing bounds. */
export const localSearchTuning: Tuning = { shares: { lns: 2, bound: 0, cores: 0 } };

const SLICE = 25_000;
/** The work without gain after which a specialist ends a search that has no time limit. */
const FINAL_PATIENCE = 20_000_000;
/** The same before it hands over to the engine, which may get past what blocks it, and soon proves a small model. */
const HANDOVER = { patience: 2_000_000, perItem: 10_000 } as const;
/** The same for all methods together. */
const PATIENT_WORK = 40_000_000;
/** The work of annealing alone, for each variable and constraint. */
const ALONE_PER_ITEM = 200;

/** For each of those too: the least work between two solutions, each of which is checked against the model. */
const WORK_BETWEEN_CHECKS = 4;

/** The search that needs no configuration. */
export function* searchAutomatically(run: Run): Steps {
  const { model, registry } = run.solver;
  const { hint = [], seed = 0 } = run.options;
  const team = yield* run.perform(
    Team.of({
      model,
      registry,
      random: new Random(seed),
      hint: pairsOf(hint),
      recognise: (structure: string): void => run.recognise(structure),
    }),
  );
  if (team === undefined || run.isOver) return;
  yield* searchAlone(run, team);
  if (run.isOver || !needsEngine(run, team)) return;
  const patience = new Patience(PATIENT_WORK);
  let done = 0;
  teams.set(registry, team);
  try {
    yield* run.solveFreely(
      { tuning: localSearchTuning },
      ({ statistics }: Search, hasGained: boolean): boolean => {
        const { methods = [] } = statistics;
        const work = totalOf(methods.map((each: MethodStatistics): number => each.work));
        patience.spend(work - done, hasGained);
        done = work;
        return run.hasTimeLimit || run.best === undefined || !patience.isSpent;
      },
    );
  } finally {
    teams.delete(registry);
  }
}

function needsEngine(run: Run, { specialist }: Team): boolean {
  return (
    run.best === undefined ||
    specialist?.setting.seesAll !== true ||
    specialist.setting.hasSideConstraints
  );
}

/** The model is not even extracted, which for a large one saves much time and most of the memory. */
function* searchAlone(run: Run, team: Team): Steps {
  const { variables, constraints } = run.solver.model;
  const final = new Patience(FINAL_PATIENCE);
  const items = variables.length + constraints.size;
  const patience = Math.min(HANDOVER.patience, HANDOVER.perItem * items);
  const handover = new Patience(patience);
  let allowance = patience + ALONE_PER_ITEM * items;
  let dueAt = 0;
  if (run.best !== undefined) team.learn(run.best);
  while (!run.isOver && !team.isIdle) {
    const startedAt = performance.now();
    const { searched } = team;
    const work = team.run(SLICE);
    const solution = team.work >= dueAt ? team.takeNews()?.solution() : undefined;
    if (solution !== undefined) dueAt = team.work + WORK_BETWEEN_CHECKS * items;
    const hasGained = solution?.violations().length === 0 && run.offer(solution);
    if (hasGained) team.learn(solution, true);
    run.book({
      name: 'local',
      seconds: (performance.now() - startedAt) / 1000,
      work,
      solutions: Number(hasGained),
      bounds: 0,
    });
    final.spend(work, hasGained);
    handover.spend(team.searched - searched, hasGained);
    // Annealing does better with the engine's help, as soon as that is worth the extraction.
    if (team.annealer !== undefined && (allowance -= work) < 0 && run.best !== undefined) return;
    if (needsEngine(run, team) ? handover.isSpent : final.isSpent && !run.hasTimeLimit) return;
    yield;
  }
}
