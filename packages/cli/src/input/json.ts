import { InputError } from './input-error.js';

/** Parses JSON; a syntax error names its line where the engine gives a position. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /end of JSON input/.test(message)
      ? text.trimEnd().length
      : /at position (\d+)/.exec(message)?.[1];
    const line =
      position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    const cause = message.replace(/ (in JSON )?at position.*/s, '').replaceAll(/\s+/g, ' ');
    throw new InputError(`invalid JSON: ${cause}`, line);
  }
}
