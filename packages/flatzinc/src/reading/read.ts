import type { FlatZinc } from '../flatzinc.js';
import { JsonReader } from './json.js';
import { Scanner } from './scanner.js';
import { TextReader } from './text.js';
import { Token } from './token.js';
import type { Source } from './windows.js';

/**
 * Reads FlatZinc, as text or as JSON, into a model. Chunks are asked for one at a time and not kept.
 * A fault throws a `FlatZincError` with its line.
 */
export function readFlatZinc(source: Source): FlatZinc {
  const scanner = new Scanner(source);
  const isJson = scanner.token === Token.OpenBrace;
  return (isJson ? new JsonReader(scanner) : new TextReader(scanner)).read();
}
