import { type Plugin, strengtheners } from '@tutti-cp/solver';
import { postCliques } from './cumulative/cliques.js';
import { cumulativeExtractor } from './cumulative/cumulative.js';
import { noOverlapExtractor } from './no-overlap/no-overlap.js';

/** Propagators for `noOverlap` and `cumulative`. */
export const scheduling: Plugin = {
  name: '@tutti-cp/constraints-scheduling',
  apiVersion: 1,
  extensions: [noOverlapExtractor, cumulativeExtractor, strengtheners.of(postCliques)],
};
