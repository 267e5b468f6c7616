import { type Plugin, searchMethods, strengtheners } from '@tutti-cp/solver';
import { postCliques } from './cumulative/cliques.js';
import { cumulativeExtractor } from './cumulative/cumulative.js';
import { noOverlapExtractor } from './no-overlap/no-overlap.js';
import { resourceRows } from './rows/resource-rows.js';
import { schedulingMethod } from './search/method.js';

/** Propagators for `noOverlap` and `cumulative`. */
export const scheduling: Plugin = {
  name: '@tutti-cp/constraints-scheduling',
  module: import.meta.url,
  apiVersion: 1,
  extensions: [
    noOverlapExtractor,
    cumulativeExtractor,
    strengtheners.of(postCliques),
    searchMethods.of(schedulingMethod),
    ...resourceRows,
  ],
};
