export * from '../index.js';
export { loadPool, savePool } from './files.js';
