import { PLUGIN_API_VERSION, type Plugin } from '../registry/plugin.js';
import { allDifferentExtractor } from './all-different/all-different.js';
import { conditionalExtractor } from './arithmetic/conditional.js';
import { divisionExtractors } from './arithmetic/division.js';
import { extremumExtractors } from './arithmetic/maximum.js';
import { powerExtractor } from './arithmetic/power.js';
import { timesExtractor } from './arithmetic/product.js';
import { binPackingExtractor } from './counting/bin-packing.js';
import { cardinalityExtractor } from './counting/cardinality.js';
import { countExtractor } from './counting/count.js';
import { elementExtractor } from './element/element.js';
import { lexicographicExtractor } from './lexicographic/lexicographic.js';
import { compareExtractor } from './linear/compare.js';
import { divisibilityStrengthener } from './linear/divisibility.js';
import { memberExtractor } from './logic/member.js';
import { operatorExtractors } from './logic/operators.js';
import { regularExtractor } from './regular/regular.js';
import { tableExtractor } from './table/table.js';
import { wideExtractors } from './wide/wide-forms.js';

/** The plugin that every solver has. */
export const corePlugin: Plugin = {
  name: '@tutti-cp/solver',
  apiVersion: PLUGIN_API_VERSION,
  extensions: [
    compareExtractor,
    divisibilityStrengthener,
    memberExtractor,
    ...operatorExtractors,
    timesExtractor,
    ...divisionExtractors,
    powerExtractor,
    ...extremumExtractors,
    conditionalExtractor,
    elementExtractor,
    countExtractor,
    ...wideExtractors,
    allDifferentExtractor,
    tableExtractor,
    regularExtractor,
    cardinalityExtractor,
    binPackingExtractor,
    lexicographicExtractor,
  ],
};
