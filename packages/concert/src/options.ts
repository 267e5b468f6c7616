import { ModelError, describe } from './errors.js';

/**
 * What is wrong with an argument of options, if anything: it is no object, or has a member that is not
 * among `names`. A mistyped option would otherwise be passed over in silence.
 */
export function optionsFault(options: unknown, names: readonly string[]): string | undefined {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    return `the options must be an object, but are ${describe(options)}`;
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || names.includes(name)) continue;
    return `there is no option ${describe(name)}; there are ${names.join(', ')}`;
  }
  return undefined;
}

export function requireOptions<Options>(
  caller: string,
  options: Options,
  names: readonly (keyof Options & string)[],
): Options {
  const fault = optionsFault(options, names);
  if (fault === undefined) return options;
  throw new ModelError(`${caller}: ${fault}`);
}
