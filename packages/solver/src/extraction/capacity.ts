import { MAX_SIZE } from '@tutti-cp/concert';
import { SolverError } from '../errors.js';
import type { Translation } from './translation.js';

/** A propagator takes about as much of the heap as this many units of `Model.size`. */
const PROPAGATOR_SIZE = 2;
/** The engine's variables lie outside the heap. With their clauses, this many take about 8 GB. */
const MAX_VARIABLES = 2 ** 25;

/** Refuses a model whose extraction has outgrown the limits, before memory runs out. */
export function requireCapacity({ model, engine, current }: Translation): void {
  const room = Math.floor((MAX_SIZE - model.size) / PROPAGATOR_SIZE);
  const hasRoom = engine.scheduler.propagators.length <= room;
  if (hasRoom && engine.trail.variableCount >> 1 <= MAX_VARIABLES) return;
  const place = current === undefined ? '' : ` at the constraint "${current.toString()}"`;
  const limit = hasRoom
    ? `${MAX_VARIABLES.toLocaleString('en')} variables and literals`
    : `${room.toLocaleString('en')} propagators for a model of its size`;
  throw new SolverError(`the model is too large:${place} it passes the limit of ${limit}`);
}
