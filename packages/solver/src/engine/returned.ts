import { SolverError } from '../errors.js';

/**
 * Refuses what an `async` function or a generator returns. Its work would come too late or never, and
 * the solver would take it for done.
 */
export function requireFinished<Value>(returned: Value, method: string, owner: unknown): Value {
  if (typeof returned !== 'object' || returned === null) return returned;
  const { then, next } = returned as { then?: unknown; next?: unknown };
  if (typeof then !== 'function' && typeof next !== 'function') return returned;
  throw new SolverError(
    `${method}${owner === undefined ? '' : ` of "${String(owner)}"`} must finish before it ` +
      `returns, but returned ${typeof then === 'function' ? 'a promise' : 'an iterator'}`,
  );
}
