/** Every built-in kind. Extractors are registered for these, and saved models name them. */
export {
  abs,
  conditional,
  count,
  div,
  element,
  linear,
  max,
  min,
  mod,
  pow,
  times,
} from '../algebra/arithmetic.js';
export { and, compare, iff, member, not, or, xor } from '../algebra/logic.js';
export { allDifferentKind as allDifferent } from '../constraints/all-different.js';
export { binPackingKind as binPacking } from '../constraints/bin-packing.js';
export { cardinalityKind as cardinality } from '../constraints/cardinality.js';
export { lexicographicKind as lexicographic } from '../constraints/lexicographic.js';
export { regularKind as regular } from '../constraints/regular.js';
export { tableKind as table } from '../constraints/table.js';
export * from '../graph/kinds.js';
export * from '../scheduling/kinds.js';
export * from '../geometry/kinds.js';
