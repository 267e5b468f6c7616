import { kinds } from '@tutti-cp/concert';
import { type Extension, strengtheners } from '@tutti-cp/solver';
import { circuitExtractor } from './circuit/circuit.js';
import { tourRows } from './cutting-planes/tour-rows.js';
import { strengthenTours } from './strengthening/strengthener.js';
import { inverseExtractor } from './inverse/inverse.js';
import { routesExtractor } from './routes/routes.js';

/** The most arcs of one tour that get a literal each. A pair of `inverse` counts as two. */
const MAX_LITERALS = 2_000_000;

export function graphExtensions(maxLiterals: number = MAX_LITERALS): Extension[] {
  return [
    circuitExtractor(kinds.circuit, maxLiterals),
    circuitExtractor(kinds.subCircuit, maxLiterals),
    routesExtractor(maxLiterals),
    inverseExtractor(maxLiterals / 2),
    strengtheners.of(strengthenTours),
    ...tourRows,
  ];
}
