import conflict from './samples/conflict.ts?raw';
import cutting from './samples/cutting.ts?raw';
import propagator from './samples/propagator.ts?raw';
import roster from './samples/roster.ts?raw';
import shop from './samples/shop.ts?raw';
import vans from './samples/vans.ts?raw';

/** The source of each, by its title. The page opens with the first. */
export const SAMPLES: ReadonlyMap<string, string> = new Map([
  ['Vans', vans],
  ['Flexible shop', shop],
  ['Roster', roster],
  ['Cutting list', cutting],
  ['Conflict', conflict],
  ['Your own propagator', propagator],
]);
