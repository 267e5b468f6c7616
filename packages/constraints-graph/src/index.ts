import { type Plugin, strengtheners } from '@tutti-cp/solver';
import { circuitExtractor, subCircuitExtractor } from './circuit/circuit.js';
import { strengthenTours } from './costs/strengthener.js';
import { inverseExtractor } from './inverse/inverse.js';
import { routesExtractor } from './routes/routes.js';

/** Extracts `circuit`, `subCircuit`, `routes` and `inverse`, and bounds the cost of tours. */
export const graph: Plugin = {
  name: '@tutti-cp/constraints-graph',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [
    circuitExtractor,
    subCircuitExtractor,
    routesExtractor,
    inverseExtractor,
    strengtheners.of(strengthenTours),
  ],
};
