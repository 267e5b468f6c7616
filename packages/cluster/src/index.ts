export { type ClusterOptions, cluster } from './coordinator/strategy.js';
export { type ClusterWorker, type ClusterWorkerOptions, startWorker } from './worker/worker.js';
export { type ClusterSolve, cancelSolve, listSolves } from './redis/solves.js';
