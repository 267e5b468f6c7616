import { kinds } from '@tutti-cp/concert';
import {
  allDifferentRows,
  binPackingRows,
  cardinalityRows,
  inverseRows,
  lexicographicRows,
  regularRows,
  tableRows,
} from './counting.js';
import {
  boxRows,
  circuitRows,
  containsRows,
  cumulativeRows,
  disjointRows,
  noOverlapRows,
  notOverlapRows,
} from './overlaps.js';
import type { Rule } from './translator.js';

/** The built-in kinds that have degrees of violation. */
export const RULES: ReadonlyMap<unknown, Rule> = new Map<unknown, Rule>([
  [kinds.allDifferent, allDifferentRows],
  [kinds.binPacking, binPackingRows],
  [kinds.cardinality, cardinalityRows],
  [kinds.inverse, inverseRows],
  [kinds.lexicographic, lexicographicRows],
  [kinds.regular, regularRows],
  [kinds.table, tableRows],
  [kinds.box, boxRows],
  [kinds.boxContains, containsRows],
  [kinds.boxNotOverlap, notOverlapRows],
  [kinds.circuit, circuitRows],
  [kinds.cumulative, cumulativeRows],
  [kinds.disjointBoxes, disjointRows],
  [kinds.noOverlap, noOverlapRows],
]);
