export { fleetKind as fleet } from '../fleet/kind.js';
