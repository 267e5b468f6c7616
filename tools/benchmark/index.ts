export { type ProcessRun, measureProcess } from './process.js';
export { meanTime, shiftedGeometricMean } from './statistics.js';
export { runSuite } from './suite.js';
export { formatTable } from './table.js';
export { readTsv } from './tsv.js';
