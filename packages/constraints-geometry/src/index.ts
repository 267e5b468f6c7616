import { PLUGIN_API_VERSION, type Plugin } from '@tutti-cp/solver';
import { boxExtractor, containsExtractor, inDimensionExtractor } from './extraction/containment.js';
import { disjointExtractor, notOverlapExtractor } from './extraction/non-overlap.js';

export { type PackOptions, type PackingStrategy, pack } from './search/pack.js';

/** The plugin for `Box` and `disjointBoxes`. */
export const geometry: Plugin = {
  name: '@tutti-cp/constraints-geometry',
  apiVersion: PLUGIN_API_VERSION,
  extensions: [
    boxExtractor,
    containsExtractor,
    inDimensionExtractor,
    notOverlapExtractor,
    disjointExtractor,
  ],
};
