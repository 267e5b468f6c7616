import type { Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { withinCost } from '../../branching/within-cost.js';
import type { Episode, EpisodeEnd, Episodes } from '../method.js';
import { luby } from './luby.js';

const PROBE_FAILURES = 50;

/**
 * Asks for a cost near its lower bound. That either raises the bound, or finds a very good solution
 * with the help of the strong propagation that a tight limit brings. The distance from the bound
 * settles where refutation is just affordable.
 */
export function boundProbing(store: Store, cost: Variable): Episodes {
  let reach = Infinity;
  let timeouts = 0;
  return (): Episode | undefined => {
    if (store.isFixed(cost)) return undefined;
    reach = Math.min(reach, Math.floor((store.max(cost) - store.min(cost)) / 2));
    return {
      brancher: withinCost(cost, store.min(cost) + reach),
      failures: PROBE_FAILURES * luby(timeouts),
      ended(end: EpisodeEnd): void {
        if (end === 'failures') timeouts++;
        reach = end === 'failures' ? Math.floor(reach / 2) : 2 * reach + 1;
      },
    };
  };
}
