export { Box } from './box.js';
export { disjointBoxes } from './relations.js';
