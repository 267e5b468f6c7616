export { circuitKind as circuit, subCircuitKind as subCircuit } from './circuit.js';
export { inverseKind as inverse } from './inverse.js';
export { routesKind as routes } from './routes.js';
