import { type Plugin, searchMethods, strengtheners } from '@tutti-cp/solver';
import { calendarExtractor } from './calendar/calendar.js';
import { postCliques } from './cumulative/cliques.js';
import { cumulativeExtractor } from './cumulative/cumulative.js';
import { boundByLoads } from './loads/machine-loads.js';
import { noOverlapExtractor } from './no-overlap/no-overlap.js';
import { reservoirExtractor } from './reservoir/reservoir.js';
import { resourceRows } from './rows/resource-rows.js';
import { schedulingMethod } from './search/method.js';
import { sequenceExtractor } from './sequence/sequence.js';

/** Propagators for `noOverlap`, `cumulative`, sequences, calendars and reservoirs. */
export const scheduling: Plugin = {
  name: '@tutti-cp/constraints-scheduling',
  module: import.meta.url,
  apiVersion: 1,
  extensions: [
    noOverlapExtractor,
    cumulativeExtractor,
    sequenceExtractor(),
    calendarExtractor,
    reservoirExtractor,
    strengtheners.of(postCliques),
    strengtheners.of(boundByLoads),
    searchMethods.of(schedulingMethod),
    ...resourceRows,
  ],
};
