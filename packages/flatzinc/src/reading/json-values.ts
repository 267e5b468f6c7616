import { FlatZincError } from '../errors.js';
import { Real } from '../value.js';
import { checkNesting } from './literals.js';
import { Name } from './names.js';
import type { Scanner } from './scanner.js';
import { Token } from './token.js';

/** A JSON value, whose strings are names. */
export type Json = number | boolean | null | Real | Name | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

const CONSTANTS: ReadonlyMap<string, boolean | null> = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Reads JSON a piece at a time, where `JSON.parse` would hold the whole file and forget its lines. */
export class JsonValues {
  private readonly scanner: Scanner;
  private depth: number = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  /** Calls `read` at the value of each member of an object. */
  members(read: (key: Name) => void): void {
    this.each(Token.OpenBrace, Token.CloseBrace, (): void => {
      const key = this.string();
      this.scanner.expect(Token.Colon);
      read(key);
    });
  }

  /** Calls `read` at each element of an array. */
  elements(read: () => void): void {
    this.each(Token.OpenBracket, Token.CloseBracket, read);
  }

  value(): Json {
    const { scanner } = this;
    const { token, integer, name } = scanner;
    if (token === Token.String) return this.string();
    if (token === Token.OpenBracket) {
      const items: Json[] = [];
      this.elements((): void => void items.push(this.value()));
      return items;
    }
    if (token === Token.OpenBrace) {
      const object: JsonObject = new Map();
      this.members((key: Name): void => void object.set(key.text, this.value()));
      return object;
    }
    if (scanner.accept(Token.Integer)) return integer;
    if (scanner.accept(Token.Float)) return new Real(integer);
    const constant = token === Token.Name ? CONSTANTS.get(name.text) : undefined;
    if (constant === undefined) throw scanner.unexpected('a JSON value');
    scanner.advance();
    return constant;
  }

  private each(opening: Token, closing: Token, read: () => void): void {
    this.scanner.expect(opening);
    checkNesting(++this.depth);
    for (let isFirst = true; this.scanner.continues(closing, isFirst); isFirst = false) read();
    this.depth--;
  }

  private string(): Name {
    const { name, names, line } = this.scanner;
    this.scanner.expect(Token.String);
    if (!name.text.includes('\\')) return name;
    try {
      return names.of(JSON.parse(`"${name.text}"`) as string);
    } catch {
      throw new FlatZincError('a string has an invalid escape', line);
    }
  }
}

export function asObject(json: Json | undefined, what: string): JsonObject {
  if (json instanceof Map) return json;
  throw new FlatZincError(`${what} must be an object`);
}

export function asArray(json: Json | undefined, what: string): Json[] {
  if (Array.isArray(json)) return json;
  throw new FlatZincError(`${what} must be an array`);
}

export function asName(json: Json | undefined, what: string): Name {
  if (json instanceof Name) return json;
  throw new FlatZincError(`${what} must be a string`);
}
