import {
  type Brancher,
  type Decision,
  type Episode,
  type Episodes,
  type Extraction,
  Goal,
  type MethodContext,
  type SearchMethod,
  SolverError,
  type Store,
} from '@tutti-cp/solver';
import { requireOptions } from '@tutti-cp/solver/orchestration';
import type { Packing } from '../boxes/packing.js';
import { ByAxis } from './by-axis.js';
import { ByCorner } from './by-corner.js';
import { Preference } from './preference.js';

const STRATEGIES = ['corner', 'axis'] as const;
const FAILURES_PER_TRY = 50;

/**
 * `corner` fits one box after another into the lowest free corner. `axis` settles one dimension at a
 * time, which suits containers with no room to spare.
 */
export type PackingStrategy = (typeof STRATEGIES)[number];

/** The options of `pack`. */
export interface PackOptions {
  /** The default is `corner`. */
  readonly strategy?: PackingStrategy;
}

/** Places the boxes of each non-overlap constraint that the model requires, container by container. */
export function pack(options: PackOptions = {}): Goal {
  const { strategy = 'corner' } = requireOptions('pack', options, ['strategy']);
  if (!STRATEGIES.includes(strategy)) {
    throw new SolverError(
      `pack: the strategy is one of ${STRATEGIES.join(', ')}, not ${String(strategy)}`,
    );
  }
  return Goal.fromBrancher((extraction: Extraction): Brancher => packAll(extraction, strategy));
}

/**
 * A goal of the user's takes the place of the model's own branching, and one that labels coordinate
 * by coordinate may never get to a packing. So until there is one, free search also tries ours.
 */
export const packingMethod: SearchMethod = {
  name: 'packing',
  isExact: true,
  start({ extraction, best }: MethodContext): Episodes | undefined {
    if (extraction.state(noPackings).length === 0) return undefined;
    const episode: Episode = {
      brancher: packAll(extraction, 'corner'),
      failures: FAILURES_PER_TRY,
    };
    return (): Episode | undefined => (best() === undefined ? episode : undefined);
  },
};

function packAll(extraction: Extraction, strategy: PackingStrategy): Brancher {
  const packers = extraction
    .state(noPackings)
    .map((packing: Packing): Brancher => new Packer(extraction.store, packing, strategy));
  return {
    decide(store: Store, decision: Decision): boolean {
      for (let i = 0; i < packers.length; i++) if (packers[i].decide(store, decision)) return true;
      return false;
    },
  };
}

/** Makes the packing known to `pack` and to free search. */
export function offerPacking(extraction: Extraction, packing: Packing): void {
  const packings = extraction.state(noPackings);
  packings.push(packing);
  extraction.store.onBacktrack((): void => void packings.pop());
  extraction.suggestBrancher(new Packer(extraction.store, packing, 'corner'));
}

function noPackings(): Packing[] {
  return [];
}

class Packer implements Brancher {
  private readonly preference: Preference;
  private readonly rule: Brancher;

  constructor(store: Store, packing: Packing, strategy: PackingStrategy) {
    this.preference = new Preference(store, packing);
    this.rule =
      strategy === 'axis'
        ? new ByAxis(packing, this.preference)
        : new ByCorner(store, packing, this.preference);
  }

  decide(store: Store, decision: Decision): boolean {
    this.preference.update(store, decision.random);
    return this.rule.decide(store, decision);
  }
}
