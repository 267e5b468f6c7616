import { kinds } from '@tutti-cp/concert';
import { type Extension, strengtheners } from '@tutti-cp/solver';
import { circuitExtractor } from './circuit/circuit.js';
import { tourRows } from './cutting-planes/tour-rows.js';
import { strengthenTours } from './strengthening/strengthener.js';
import { fleetExtractor } from './fleet/fleet.js';
import { strengthenFleets } from './fleet/pricing.js';
import { inverseExtractor } from './inverse/inverse.js';
import { routesExtractor } from './routes/routes.js';

/** The most arcs of one tour that get a literal each. A pair of `inverse` counts as two. */
const MAX_LITERALS = 2_000_000;
/** An arc of a fleet has differences too, for each dimension. */
const MAX_FLEET_LITERALS = 10_000;

export function graphExtensions(maxLiterals: number = MAX_LITERALS): Extension[] {
  return [
    circuitExtractor(kinds.circuit, maxLiterals),
    circuitExtractor(kinds.subCircuit, maxLiterals),
    routesExtractor(maxLiterals),
    inverseExtractor(maxLiterals / 2),
    fleetExtractor(Math.min(maxLiterals, MAX_FLEET_LITERALS)),
    strengtheners.of(strengthenTours),
    strengtheners.of(strengthenFleets),
    ...tourRows,
  ];
}
