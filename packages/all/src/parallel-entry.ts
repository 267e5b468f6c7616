/** The script that a worker runs unless it is given another. */
import { serveWorker } from './parallel-worker.js';

serveWorker();
