/** A mistake in a model, or in the arguments of a modelling call. */
export class ModelError extends Error {
  override readonly name: string = 'ModelError';
}

/** Where this copy of the package lies. */
export const ORIGIN: string = import.meta.url;

export function fromAnotherCopy(theirs: string, ours: string): string {
  return `from another copy of Tutti, ${theirs}, than ${ours}: keep one, and run "npx tutti" in a project with its own`;
}

/** A short rendering of any value, for error messages. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (Array.isArray(value)) return `an array of length ${value.length}`;
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) {
    const { origin = ORIGIN } = value as { readonly origin?: string };
    return origin === ORIGIN || !('setName' in value || 'intVar' in value)
      ? 'an object'
      : fromAnotherCopy(origin, ORIGIN);
  }
  return typeof value === 'bigint' ? `${value}n` : String(value);
}
