export { circuit, subCircuit } from './circuit.js';
export { inverse } from './inverse.js';
export { type Fleet, routes } from './routes.js';
