import type { IntVar } from '@tutti-cp/concert';
import { Event, Source } from '../engine/trail.js';
import {
  type Condition as Portable,
  describeCondition,
  literalOf,
} from '../branching/condition.js';
import type { Random } from '../branching/random.js';
import { Fault } from './fault.js';
import { type Pruning, describePrunings, randomPrunings } from './pruning.js';
import type { Condition, Rig } from './rig.js';

/** A run that is dropped gets through fewer pauses than this. */
const MAX_PAUSES = 12;

interface Visit {
  readonly decision: string;
  readonly conditions: readonly Portable[];
  /** A line for each variable, or just one for a failure. */
  readonly domains: readonly string[];
}

/**
 * Checks that under `mustRepeat` a node has the same domains whatever came before, and that no
 * `idempotent` propagator leaves anything for a second run. One rig dives at random, and drops some
 * runs half way. A fresh one follows the dives in reverse order, and pauses wherever it can.
 */
export function checkRepetition(travelled: Rig, fresh: Rig, random: Random, dives: number): void {
  const paths: Visit[][] = [];
  repeating(travelled, (base: number): void => {
    for (let path: Visit[] = []; paths.length < dives;) {
      dive(travelled, random, path);
      paths.push(path);
      path = path.slice(0, random.below(path.length));
      travelled.engine.backtrack(base + path.length);
    }
  });
  fresh.engine.clock.pauseAt(-Infinity);
  repeating(fresh, (base: number): void => {
    for (const path of paths.reverse()) {
      follow(fresh, path);
      fresh.engine.backtrack(base);
    }
  });
}

function repeating({ engine }: Rig, action: (base: number) => void): void {
  engine.openLevel();
  engine.store.requireRepetition();
  action(engine.trail.level);
  engine.backtrack(0);
}

/** Extends the path down to a leaf. */
function dive(rig: Rig, random: Random, path: Visit[]): void {
  const { engine } = rig;
  const conditionsOf = (prunings: readonly Pruning[]): Condition[] =>
    prunings
      .flatMap(({ conditions }: Pruning): readonly Condition[] => conditions)
      .filter(([variable, bound]: Condition): boolean => engine.store.min(variable) < bound);
  while (!engine.trail.failed) {
    if (random.below(4) === 0) {
      rig.abandon(conditionsOf(randomPrunings(rig, random)), random.below(MAX_PAUSES));
    }
    const prunings = randomPrunings(rig, random);
    if (prunings.length === 0) return;
    const own = conditionsOf(prunings);
    const conditions = own.map((each: Condition): Portable => describeCondition(engine, ...each));
    const start = engine.trail.size;
    const isOpen = rig.assume(own);
    path.push({ decision: describePrunings(prunings), conditions, domains: domainsOf(rig) });
    if (isOpen) requireIdempotent(rig, start, path);
  }
}

function follow(rig: Rig, path: readonly Visit[]): void {
  for (const [depth, { conditions, domains }] of path.entries()) {
    rig.assume(
      conditions.map((each: Portable): Condition => rig.conditionOf(literalOf(rig.engine, each))),
    );
    const again = domainsOf(rig);
    const line = domains.findIndex((text: string, i: number): boolean => text !== again[i]);
    if (line < 0) continue;
    throw new Fault(
      'the pruning depends on the branches visited before, although store.mustRepeat is true',
      `on one visit: ${domains[line]}`,
      `on another: ${again[line]}`,
      decisionsOf(path.slice(0, depth + 1)),
    );
  }
}

/** Runs again the last propagator to have pruned since `start`, if it claims to need no second run. */
function requireIdempotent(rig: Rig, start: number, path: readonly Visit[]): void {
  const { trail, scheduler } = rig.engine;
  const { events, size } = trail;
  let last = size - Event.Width;
  while (last >= start && (events[last + Event.Origin] & Source.Mask) !== Source.Propagator) {
    last -= Event.Width;
  }
  if (last < start) return;
  const id = events[last + Event.Origin] >> Source.Bits;
  const propagator = scheduler.propagators[id];
  if (!propagator.idempotent) return;
  scheduler.wake(id);
  if (rig.propagate() && trail.size === size) return;
  const { events: later } = trail;
  const found =
    trail.size === size
      ? 'failure'
      : rig.describe([later[size + Event.Variable], later[size + Event.New]]);
  throw new Fault(
    'a propagator is marked idempotent, but a second run prunes more',
    `inference: ${found}, by ${propagator.constructor.name}`,
    decisionsOf(path),
  );
}

/** The model's variables, and then the bounds of all that both rigs are sure to have. */
function domainsOf(rig: Rig): string[] {
  const { store } = rig.engine;
  if (store.failed) return ['failure'];
  const lines = rig.model.variables.map(
    (variable: IntVar): string => `${variable.toString()} in {${rig.values(variable).join(', ')}}`,
  );
  for (let variable = 2; variable < rig.translation.sharedCount; variable += 2) {
    lines.push(`auxiliary${variable >> 1} in ${store.min(variable)}..${store.max(variable)}`);
  }
  return lines;
}

function decisionsOf(path: readonly Visit[]): string {
  return `decisions: ${path.map(({ decision }: Visit): string => decision).join('; ')}`;
}
