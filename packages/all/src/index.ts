export * from '@tutti-cp/concert';
export * from '@tutti-cp/constraints-geometry';
export * from '@tutti-cp/constraints-graph';
export * from '@tutti-cp/constraints-scheduling';
export * from '@tutti-cp/ls';
export * from '@tutti-cp/solver';
export { Solver, allPlugins } from './solver.js';
