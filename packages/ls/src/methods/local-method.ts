import type { Model, Solution } from '@tutti-cp/concert';
import { isPlantKind, planningKinds } from '@tutti-cp/concert/planning';
import { type Resource, type Tour, structureOf } from '@tutti-cp/concert/structure';
import type { Episodes, MethodContext, OpeningContext, SearchMethod, Work } from '@tutti-cp/solver';
import { costOfSolution } from '../evaluation/working-solution.js';
import { inSlices } from '../goals/in-steps.js';
import { Pins } from '../large/fragment.js';
import { mayHaveSpecialist } from '../recognition/recognition.js';
import { mayBeRota } from '../recognition/rota.js';
import type { Specialist } from '../specialists/specialist.js';
import { TourWalk } from '../specialists/tours/tour-walk.js';
import { Pinning } from './pinning.js';
import { alarmFor, shareOf } from './shares.js';
import { type Member, Team, teams } from './team.js';
import { SLICE, type Turns, once } from './turns.js';

/** The work after which a specialist starts. It is small and needs no network. */
const SPECIALIST_SLEEP = 500_000;
/** A specialist that has stagnated may well have the optimum, and passes this many turns for each that it takes. */
const STAGNATION_PASSES = 50;
/** The failures that may go into leading the engine to a specialist's solution. */
const LEADING_FAILURES = 50;
/** From these sizes on, a good solution is found sooner than the model is extracted. */
const LARGE = { tour: 300, constrainedTour: 60, tasks: 400, rota: 1000 } as const;
/** The work of a turn before extraction, and how many times as much it may take to find a first solution. */
const OPENING = 2_000_000;
const SEEKING = 3;
const OPENING_PER_STOP = 10_000;
const OPENING_PER_VARIABLE = 1000;
/** A turn during extraction, against the work of that so far. After a search in vain there are no more. */
const ALONGSIDE = 0.2;

/** Local search, whose solutions the engine takes over, and the other way round. */
export const localMethod: SearchMethod = {
  name: 'local',
  *open(context: OpeningContext, work: number): Work {
    const { model, random, registry } = context;
    const allowed =
      work === 0 ? openingFor(model) : work * ALONGSIDE * Math.sign(model.objectives.length);
    if (allowed === 0) return;
    const team = teams.get(random) ?? teams.get(registry) ?? (yield* Team.of(context));
    // Unless it is a tour, a model that annealing must complete is extracted sooner than it is compiled.
    const { specialist } = team;
    if (work === 0 && !(specialist instanceof TourWalk || specialist?.setting.isSelfSufficient))
      return;
    teams.set(random, team);
    const best = context.best();
    if (best !== undefined) team.learn(best);
    else if (team.searched > 0) return;
    const start = team.work;
    const goesOn = (): boolean =>
      context.best() === undefined
        ? team.work - start < (work === 0 ? SEEKING : 1) * allowed
        : team.work - start < allowed && !team.isStagnant;
    for (let due = 0; !team.isIdle && goesOn();) {
      yield team.run(SLICE);
      if ((team.work >= due || !goesOn()) && handOver(team.takeNews(), team, context))
        due = 1.1 * team.work;
    }
  },
  share: (context: MethodContext): number | undefined =>
    shareOf(teams.get(context.random), context),
  start(context: MethodContext): Episodes {
    const { model, random, registry, work } = context;
    const team = teams.get(random) ?? teams.get(registry);
    const alarm = alarmFor(context);
    let isNeeded = team !== undefined;
    const needs = (): boolean => (isNeeded ||= alarm());
    const isDue = (): boolean =>
      needs() || (work() >= SPECIALIST_SLEEP && mayHaveSpecialist(model));
    return once(isDue, turns(context, team, needs));
  },
};

/**
 * The work of the turn before extraction. Even a small fleet or plant has one, since its specialist lets nothing
 * wait without need, which the engine has no reason to avoid.
 */
function openingFor(model: Model): number {
  for (const constraint of model.constraints) {
    if (planningKinds.fleet.matches(constraint))
      return Math.min(OPENING, OPENING_PER_STOP * constraint.args.vehicles.length);
    if (isPlantKind(constraint))
      return Math.min(OPENING, OPENING_PER_VARIABLE * model.variables.length);
  }
  return isSlowToExtract(model) ? OPENING : 0;
}

function isSlowToExtract(model: Model): boolean {
  if (model.objectives.length === 0 || model.variables.length < LARGE.constrainedTour) return false;
  const { tours, resources, conjuncts } = structureOf(model);
  if (model.variables.length >= LARGE.rota && mayBeRota(structureOf(model))) return true;
  const tasks = resources.reduce(
    (sum: number, each: Resource): number => sum + each.tasks.length,
    0,
  );
  const isLarge = ({ variables: { length } }: Tour): boolean =>
    length >= LARGE.tour || (length >= LARGE.constrainedTour && conjuncts.length > length);
  return tours.some(isLarge) || Math.min(tasks, model.variables.length) >= LARGE.tasks;
}

function costOf(best: Solution | undefined): number {
  return best === undefined ? Infinity : costOfSolution(best);
}

/** Offers the best solution of the member that has news, if one has. Returns whether it has been taken. */
function handOver(member: Member | undefined, team: Team, context: OpeningContext): boolean {
  const solution = member?.solution();
  const isTaken = solution !== undefined && context.offer(solution);
  if (isTaken) team.learn(solution, true);
  return isTaken;
}

function* turns(context: MethodContext, begun: Team | undefined, isNeeded: () => boolean): Turns {
  const { extraction } = context;
  const { store } = extraction;
  const team = begun ?? (yield* inSlices(store, Team.of(context), SLICE));
  while (!team.isSpecial && !isNeeded()) yield undefined;
  teams.set(context.random, team);
  // A proof gains from the values of the engine's own variables, which it has only if it is led there.
  let guide = team.isSpecial && begun === undefined ? team.specialist : undefined;
  const pinning = new Pinning(extraction);
  let best: Solution | undefined;
  // Handing a solution to a large engine costs much, so the search between two of them takes no less.
  let workOwed = 0;
  while (!team.isIdle) {
    if (context.best() !== best)
      team.learn((best = context.best() as Solution), guide?.bestCost === costOfSolution(best));
    const annealer = context.guesses.length > 0 ? team.annealer : undefined;
    if (annealer !== undefined) annealer.guess = context.guesses.pop();
    const work = team.run(SLICE);
    store.shouldPause(work);
    workOwed -= work;
    const startedAt = context.work();
    const owe = (): void => void (workOwed = 2 * (context.work() - startedAt));
    const member = workOwed <= 0 ? team.takeNews() : undefined;
    if (guide !== undefined && member !== undefined && guide.bestCost < costOf(context.best())) {
      const brancher = pinning.begin(new Pins(), pinsOf(guide));
      yield { brancher, failures: LEADING_FAILURES, ended: owe };
      if (guide.bestCost >= costOf(context.best())) continue;
      // What the engine cannot be led to quickly, it is merely told from now on.
      guide = undefined;
    }
    if (guide === undefined && member !== undefined) {
      handOver(member, team, context);
      owe();
    }
    for (
      let passes =
        team.isSpecial && team.isStagnant && team.specialist?.outlook === 'proof'
          ? STAGNATION_PASSES
          : 1;
      passes > 0;
      passes--
    )
      yield undefined;
  }
}

function pinsOf(specialist: Specialist): Pins {
  const pins = new Pins();
  pins.allowance = Infinity;
  for (const [{ index }, value] of specialist.assignment()) pins.add(index, value, value);
  return pins;
}
