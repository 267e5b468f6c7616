import { type Operand, sum } from '@tutti-cp/concert';
import { type SequenceArgs, changeover, planningKinds } from '@tutti-cp/concert/planning';
import { whenPresent } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  Sum,
  TRUE,
  type Variable,
  type Work,
  extractConstraint,
  opposite,
} from '@tutti-cp/solver';
import { postOrder } from '../no-overlap/pairs.js';
import { type Gaps, Pairwise } from '../no-overlap/pairwise.js';
import { postUnaryRules } from '../no-overlap/unary-resource.js';
import { noteActivities } from '../search/method.js';
import { type Activity, type Use, postBefore } from '../tasks/activity.js';
import { EXTRACTION_WORK, withActivities } from '../tasks/steps.js';
import { type Chain, Succession } from './succession.js';

/** The most pairs of neighbours in a model that get a literal each. Further sequences take linear space. */
const MAX_NEIGHBOURS = 12_000;

export function sequenceExtractor(maxNeighbours: number = MAX_NEIGHBOURS): Extension {
  return extractConstraint(planningKinds.sequence, {
    post(extraction: Extraction, args: SequenceArgs, level: FilterLevel): void {
      const use: Use = { demand: 1, guard: TRUE, strict: true };
      withActivities(
        extraction,
        args.tasks,
        (): Use => use,
        (activities: readonly Activity[]): Work =>
          postSequence(extraction, args, activities, level, maxNeighbours),
      );
    },
  });
}

function noNeighbours(): { count: number } {
  return { count: 0 };
}

function* postSequence(
  extraction: Extraction,
  args: SequenceArgs,
  activities: readonly Activity[],
  level: FilterLevel,
  maxNeighbours: number,
): Work {
  const { store } = extraction;
  const { length } = activities;
  const spent = extraction.state(noNeighbours);
  const hasLiterals = spent.count + length ** 2 <= maxNeighbours;
  if (hasLiterals) spent.count += length ** 2;
  const next: Variable[] = [];
  const positions: Variable[] = [];
  for (const [task, operand] of args.next.entries()) {
    next.push(hasLiterals ? extraction.valueVariable(operand) : extraction.variable(operand));
    store.addClause([store.atLeast(next[task], 0)]);
    store.addClause([store.atMost(next[task], length)]);
    if (task < length)
      positions.push(postPresence(extraction, args, activities[task], task, next[task]));
    yield 2 * EXTRACTION_WORK;
  }
  if (store.failed) return;
  const chain: Chain = { args, activities, next, positions, cost: extraction.variable(args.cost) };
  const gaps = gapsOf(args, activities);
  const possible = activities.filter(({ presence }: Activity): boolean => !store.isFalse(presence));
  yield* noteActivities(extraction, possible);
  store.post(new Succession(store, chain));
  if (hasLiterals) yield* postNeighbours(extraction, chain, gaps);
  else store.post(new Pairwise(store, activities, gaps));
  yield length;
  yield* postUnaryRules(store, possible, level);
}

/** Returns the task's position. */
function postPresence(
  extraction: Extraction,
  args: SequenceArgs,
  { presence, start, duration }: Activity,
  task: number,
  next: Variable,
): Variable {
  const { store } = extraction;
  const position = extraction.variable(args.positions[task]);
  const given = args.tasks[task];
  const isOwn = store.equals(next, task);
  if (duration.floor < 1)
    extraction.enforce(whenPresent([given], sum([given.duration as Operand]).ge(1)));
  if (args.initial !== undefined)
    store.addClause([opposite(presence), store.atLeast(start.variable, 0 - start.offset)]);
  store.addClause([presence, isOwn]);
  store.addClause([opposite(presence), opposite(isOwn)]);
  store.addClause([store.atLeast(position, -1)]);
  store.addClause([store.atMost(position, args.tasks.length - 1)]);
  store.addClause([presence, store.atMost(position, -1)]);
  store.addClause([opposite(presence), store.atLeast(position, 0)]);
  return position;
}

/** Between two tasks lies their set-up, or else another task with a set-up on either side. */
function gapsOf({ types, setups }: SequenceArgs, activities: readonly Activity[]): Gaps {
  if (setups === undefined) return (): number => 0;
  const used = [...new Set(types)];
  const shortest = activities.reduce(
    (least: number, { duration }: Activity): number => Math.min(least, Math.max(1, duration.floor)),
    Infinity,
  );
  const leastBy = (setup: (own: number, other: number) => number): number[] =>
    setups.map((_: unknown, own: number): number =>
      used.reduce(
        (least: number, other: number): number => Math.min(least, setup(own, other)),
        Infinity,
      ),
    );
  const leaving = leastBy((own: number, other: number): number => setups[own][other]);
  const entering = leastBy((own: number, other: number): number => setups[other][own]);
  return (first: number, second: number): number => {
    const detour = leaving[types[first]] + shortest + entering[types[second]];
    return Math.min(setups[types[first]][types[second]], detour);
  };
}

/** A literal for the order of each pair, and one for each two tasks that may be neighbours. */
function* postNeighbours(
  extraction: Extraction,
  { args, activities, next, positions, cost }: Chain,
  gaps: Gaps,
): Work {
  const { store } = extraction;
  const { length } = activities;
  const total = new Sum().add(-1, cost);
  for (let to = 0; to <= length && !store.failed; to++) {
    const entering: Literal[] = next.map((variable: Variable): Literal =>
      store.equals(variable, to),
    );
    store.addClause(entering);
    extraction.postAtMostOne(entering);
    for (const [from, isNext] of to < length ? entering.entries() : []) {
      if (from === to || store.isFalse(isNext)) continue;
      const setup = changeover(args, args.setups, from, to);
      extraction.addLiteral(total, changeover(args, args.costs, from, to), isNext);
      if (from < length)
        postBefore(store, activities[from].end, setup, activities[to].start, isNext);
      else
        store.addClause([
          isNext,
          opposite(activities[to].presence),
          store.atLeast(positions[to], 1),
        ]);
      if (from < to)
        postOrder(extraction, activities[from], activities[to], gaps(from, to), gaps(to, from));
    }
    yield length * EXTRACTION_WORK;
  }
  if (!store.failed) extraction.postEqual(total, 0);
}
