export {
  containsKind as boxContains,
  disjointKind as disjointBoxes,
  inDimensionKind as boxesInDimension,
  notOverlapKind as boxNotOverlap,
} from './relations.js';
export { boxKind as box } from './shape.js';
