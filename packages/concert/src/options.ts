import { ModelError, describe } from './errors.js';

/** Returns the options, if they are an object with no members but those of `names`. */
export type OptionsCheck = <Options>(
  caller: string,
  options: Options,
  names: readonly (keyof Options & string)[],
) => Options;

/** The check that throws errors of this class. A mistyped option would otherwise pass in silence. */
export function optionsCheck(Fault: new (message: string) => Error): OptionsCheck {
  return <Options>(caller: string, options: Options, names: readonly string[]): Options => {
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
      throw new Fault(`${caller}: the options must be an object, but are ${describe(options)}`);
    }
    for (const [name, value] of Object.entries(options)) {
      if (value === undefined || names.includes(name)) continue;
      throw new Fault(
        `${caller}: there is no option ${describe(name)}; there are ${names.join(', ')}`,
      );
    }
    return options;
  };
}

export const requireOptions: OptionsCheck = optionsCheck(ModelError);
