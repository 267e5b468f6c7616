import type { Plugin } from '@tutti-cp/solver';
import { kindsOf } from '@tutti-cp/solver/orchestration';
import type { FlatZinc } from '../flatzinc.js';
import { Translator } from '../translation/translator.js';
import { JsonReader } from './json.js';
import { Scanner } from './scanner.js';
import { TextReader } from './text.js';
import { Token } from './token.js';
import type { Source } from './windows.js';

/**
 * Reads FlatZinc, as text or as JSON, into a model. Chunks are asked for one at a time and not kept.
 * A fault throws a `FlatZincError` with its line. The kinds of `plugins` are predicates too.
 */
export function readFlatZinc(
  source: Source,
  options: { readonly plugins?: readonly Plugin[] | undefined } = {},
): FlatZinc {
  const scanner = new Scanner(source);
  const isJson = scanner.token === Token.OpenBrace;
  return new (isJson ? JsonReader : TextReader)(
    scanner,
    new Translator(kindsOf(options.plugins ?? [])),
  ).read();
}
