import type { IntVar } from '@tutti-cp/concert';
import type { Brancher, Decision } from '../../branching/brancher.js';
import type { Random } from '../../branching/random.js';
import { Sequence } from '../../branching/sequence.js';
import type { Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { SolverError, requireOptions } from '../../errors.js';
import type { Translation } from '../../extraction/translation.js';
import type { Episode, EpisodeEnd, Episodes } from '../method.js';
import { luby } from './luby.js';
import type { Stride } from './stride.js';

/** A fixed search starts to leap after this many solutions in a row that each took few failures. */
const PATIENCE = 16;
const FEW_FAILURES = 50;

/** When a goal that is followed strictly starts again. */
export interface Restarts {
  /** How the failures between two restarts grow. */
  readonly schedule: 'constant' | 'linear' | 'geometric' | 'luby';
  /** The failures before the first. */
  readonly failures: number;
  /** The factor of a geometric schedule. The default is 1.5. */
  readonly base?: number;
  /** After a restart, each of these first tries its value in the best solution, with that chance. */
  readonly keep?: { readonly variables: readonly IntVar[]; readonly chance: number };
}

const SCHEDULES: Readonly<Record<Restarts['schedule'], (count: number, base: number) => number>> = {
  constant: (): number => 1,
  linear: (count: number): number => count + 1,
  geometric: (count: number, base: number): number => base ** count,
  luby,
};

export function checkRestarts(restarts: Restarts): void {
  requireOptions('restarts', restarts, ['schedule', 'failures', 'base', 'keep']);
  const { schedule, failures, base = 1 } = restarts;
  if (!(Object.hasOwn(SCHEDULES, schedule) && failures >= 1 && base >= 1))
    throw new SolverError('restarts needs a schedule, and failures and a base of at least 1');
}

/** The goal as it is written; but an objective that creeps is made to leap. */
export function fixedSearch(
  { engine, extraction }: Translation,
  goal: Brancher | undefined,
  stride: Stride,
  random: Random,
  { schedule, failures, base = 1.5, keep }: Restarts = { schedule: 'constant', failures: Infinity },
): Episodes {
  const keepable = (keep?.variables ?? []).flatMap(
    (each: IntVar): Variable[] => extraction.digits(each).variables,
  );
  let [streak, restarts, isSolved] = [0, 0, false];
  return (): Episode => {
    const before = engine.conflicts;
    const kept = keepable.filter(
      (): boolean => isSolved && random.fraction() < (keep?.chance ?? 0),
    );
    const brancher =
      kept.length === 0
        ? goal
        : new Sequence(engine.store, [...kept.map(keeping), ...(goal ? [goal] : [])]);
    const leaps = streak >= PATIENCE;
    const demanding = leaps ? stride.demanding(brancher) : brancher;
    const isLeap = stride.isLeap;
    return {
      brancher: demanding,
      failures: isLeap ? FEW_FAILURES : failures * SCHEDULES[schedule](restarts, base),
      ended(end: EpisodeEnd): void {
        isSolved ||= end === 'solution';
        if (leaps) stride.ended(end);
        if (isLeap) return;
        if (end === 'failures') restarts++;
        streak = end !== 'failures' && engine.conflicts - before < FEW_FAILURES ? streak + 1 : 0;
      },
    };
  };
}

/** The value is a decision and no assumption, so the search stays complete. */
function keeping(variable: Variable): Brancher {
  return {
    decide: (store: Store, decision: Decision): boolean =>
      !store.isFixed(variable) && decision.towards(variable, decision.preferred(variable)),
  };
}
