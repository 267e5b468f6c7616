import { PLUGIN_API_VERSION, type Plugin, searchMethods } from '@tutti-cp/solver';
import { boxExtractor, containsExtractor, inDimensionExtractor } from './extraction/containment.js';
import { disjointExtractor, notOverlapExtractor } from './extraction/non-overlap.js';
import { packingMethod } from './search/pack.js';

export { type PackOptions, type PackingStrategy, pack } from './search/pack.js';

/** The plugin for `Box` and `disjointBoxes`. */
export const geometry: Plugin = {
  name: '@tutti-cp/constraints-geometry',
  apiVersion: PLUGIN_API_VERSION,
  module: import.meta.url,
  extensions: [
    boxExtractor,
    containsExtractor,
    inDimensionExtractor,
    notOverlapExtractor,
    disjointExtractor,
    searchMethods.of(packingMethod),
  ],
};
