import { kinds } from '@tutti-cp/concert';
import * as counting from './counting.js';
import * as overlaps from './overlaps.js';
import type { Rule } from './translator.js';

/** The built-in kinds that have degrees of violation. */
export const RULES: ReadonlyMap<unknown, Rule> = new Map<unknown, Rule>([
  [kinds.allDifferent, counting.allDifferentRows],
  [kinds.binPacking, counting.binPackingRows],
  [kinds.cardinality, counting.cardinalityRows],
  [kinds.inverse, counting.inverseRows],
  [kinds.lexicographic, counting.lexicographicRows],
  [kinds.regular, counting.regularRows],
  [kinds.table, counting.tableRows],
  [kinds.box, overlaps.boxRows],
  [kinds.boxContains, overlaps.containsRows],
  [kinds.boxNotOverlap, overlaps.notOverlapRows],
  [kinds.circuit, overlaps.circuitRows],
  [kinds.cumulative, overlaps.cumulativeRows],
  [kinds.disjointBoxes, overlaps.disjointRows],
  [kinds.noOverlap, overlaps.noOverlapRows],
]);
