import { lineAt } from './decode.js';
import { InputError } from './input-error.js';

/** V8 gives some faults no position, but quotes the text from this many characters before them. */
const CONTEXT = 10;
const EXCERPT = /^Unexpected token '(.)', (\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON$/s;

/** Parses JSON; a syntax error names its line where the engine's message shows the place. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = positionOf(message, text);
    const cause = message
      .replace(/ (in JSON )?at position.*/s, '')
      .replaceAll(/[\s\p{Cc}]+/gu, ' ');
    const line = position === undefined ? undefined : lineAt(text, position);
    throw new InputError(`invalid JSON: ${cause}`, line);
  }
}

function positionOf(message: string, text: string): number | undefined {
  const [, token, isCut, excerpt] = EXCERPT.exec(message) ?? [];
  if (excerpt !== undefined) {
    return text.indexOf(excerpt) + (isCut ? CONTEXT : excerpt.indexOf(token));
  }
  if (/end of JSON input/.test(message)) return text.trimEnd().length;
  const position = /at position (\d+)/.exec(message)?.[1];
  return position === undefined ? undefined : Number(position);
}
