export { type ClusterOptions, cluster } from './coordinator/strategy.js';
export { type ClusterWorker, type WorkerOptions, startWorker } from './worker/worker.js';
