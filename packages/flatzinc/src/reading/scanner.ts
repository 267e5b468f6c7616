import { FlatZincError } from '../errors.js';
import { type Name, Names, extendHash } from './names.js';
import { Token, describeToken } from './token.js';
import { type Source, windowsOf } from './windows.js';

const enum Byte {
  LineFeed = 0x0a,
  Return = 0x0d,
  Quote = 0x22,
  Percent = 0x25,
  Minus = 0x2d,
  Dot = 0x2e,
  Zero = 0x30,
  Colon = 0x3a,
  Backslash = 0x5c,
}

/** The classes of byte. Those that continue a name come last. */
const enum Class {
  Other,
  Blank,
  Punctuation,
  Digit,
  Letter,
}

const CLASSES = new Uint8Array(256).map((_: number, byte: number): Class => {
  const character = String.fromCharCode(byte);
  if (/[A-Za-z_]/.test(character)) return Class.Letter;
  if (/\d/.test(character)) return Class.Digit;
  if (' \t\f'.includes(character)) return Class.Blank;
  return '()[]{},;='.includes(character) ? Class.Punctuation : Class.Other;
});

const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
const LONGEST_NUMBER = 400;
const UNUSUAL_NUMBER = /^-?(?:(0x[\da-f]+|0o[0-7]+)|\d+(?:\.\d+(?:e[-+]?\d+)?|e[-+]?\d+))(?!\w)/i;
const MINUS_INFINITY = '-infinity';
const decoder = new TextDecoder();

/** Splits FlatZinc, in either syntax, into tokens. The current one is held in fields. */
export class Scanner {
  readonly names: Names = new Names();
  token: Token = Token.End;
  /** The spelling of a name, or what stands between the quotes of a string. */
  name: Name = this.names.of('');
  /** The value of a number. An integer's is rounded beyond 2^53. */
  integer: number = 0;
  line: number = 1;
  /** The line of the token before this one. */
  private previousLine: number = 1;
  private readonly windows: Iterator<Uint8Array, void>;
  private bytes: Uint8Array;
  private position: number = 0;

  constructor(source: Source) {
    this.windows = windowsOf(source);
    this.bytes = this.windows.next().value as Uint8Array;
    if (BYTE_ORDER_MARK.every((byte: number, i: number): boolean => this.bytes[i] === byte)) {
      this.position = BYTE_ORDER_MARK.length;
    }
    this.advance();
  }

  advance(): void {
    this.previousLine = this.line;
    this.token = this.scan();
  }

  /** Passes over the current token if it is of that kind. */
  accept(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  expect(token: Token): void {
    if (this.token !== token) throw this.unexpected(describeToken(token));
    this.advance();
  }

  /** Whether another element follows in a list whose opening is read, else passes over its end. */
  continues(closing: Token, isFirst: boolean): boolean {
    if (!isFirst && !this.accept(Token.Comma) && this.token !== closing) {
      throw this.unexpected(`"," or ${describeToken(closing)}`);
    }
    return !this.accept(closing);
  }

  unexpected(expected: string): FlatZincError {
    const { token } = this;
    const isSpelt = token === Token.Name || token === Token.String;
    const found = isSpelt ? JSON.stringify(this.name.text.slice(0, 60)) : describeToken(token);
    const line = token === Token.End ? this.previousLine : this.line;
    return new FlatZincError(`expected ${expected}, but found ${found}`, line);
  }

  private scan(): Token {
    for (let { bytes, position } = this; ;) {
      const byte = bytes[position++];
      const kind: Class = CLASSES[byte];
      if (kind === Class.Blank) continue;
      if (kind === Class.Letter) return this.scanName(position - 1);
      if (kind === Class.Digit || byte === Byte.Minus) return this.scanNumber(position - 1);
      this.position = position;
      if (kind === Class.Punctuation) return byte;

      if (byte === Byte.LineFeed) {
        this.line++;
        if (position < bytes.length) continue;
        const { value } = this.windows.next();
        if (value === undefined) {
          // Stays on the last line feed, so that the end can be read again.
          this.position--;
          return Token.End;
        }
        this.bytes = bytes = value;
        position = 0;
      } else if (byte === Byte.Return) {
        if (bytes[position] !== Byte.LineFeed && bytes[position] !== Byte.Return) this.line++;
      } else if (byte === Byte.Percent) {
        while (bytes[position] !== Byte.LineFeed && bytes[position] !== Byte.Return) position++;
      } else {
        return byte === Byte.Quote ? this.scanString(position) : this.scanOperator(byte);
      }
    }
  }

  private scanName(start: number): Token {
    const { bytes } = this;
    let hash = 0;
    let end = start;
    for (let byte = bytes[end]; CLASSES[byte] >= Class.Digit; byte = bytes[++end]) {
      hash = extendHash(hash, byte);
    }
    this.name = this.names.intern(bytes, start, end, hash);
    this.position = end;
    return Token.Name;
  }

  private scanString(start: number): Token {
    const { bytes } = this;
    let hash = 0;
    let end = start;
    for (let isEscaped = false; isEscaped || bytes[end] !== Byte.Quote; end++) {
      if (bytes[end] === Byte.LineFeed)
        throw new FlatZincError('a string is not closed', this.line);
      isEscaped = !isEscaped && bytes[end] === Byte.Backslash;
      hash = extendHash(hash, bytes[end]);
    }
    this.name = this.names.intern(bytes, start, end, hash);
    this.position = end + 1;
    return Token.String;
  }

  private scanNumber(start: number): Token {
    const { bytes } = this;
    const digits = bytes[start] === Byte.Minus ? start + 1 : start;
    let magnitude = 0;
    let end = digits;
    while (CLASSES[bytes[end]] === Class.Digit)
      magnitude = 10 * magnitude + (bytes[end++] - Byte.Zero);
    const hasFraction = bytes[end] === Byte.Dot && bytes[end + 1] !== Byte.Dot;
    if (end === digits || hasFraction || CLASSES[bytes[end]] === Class.Letter) {
      return this.scanUnusualNumber(start);
    }
    this.integer = digits === start ? magnitude : 0 - magnitude;
    this.position = end;
    return Token.Integer;
  }

  /** Floats, integers in base 8 or 16, and `-infinity`. */
  private scanUnusualNumber(start: number): Token {
    const text = decoder.decode(this.bytes.subarray(start, start + LONGEST_NUMBER));
    if (text.startsWith(MINUS_INFINITY)) {
      this.position = start + MINUS_INFINITY.length;
      this.integer = -Infinity;
      return Token.Integer;
    }
    const [match, integer] = UNUSUAL_NUMBER.exec(text) ?? [];
    if (match === undefined) {
      throw new FlatZincError(`"${/^-?[\w.]*/.exec(text)?.[0]}" is not a number`, this.line);
    }
    this.position = start + match.length;
    this.integer = integer === undefined || match === integer ? Number(match) : 0 - Number(integer);
    return integer === undefined ? Token.Float : Token.Integer;
  }

  private scanOperator(byte: number): Token {
    const isDoubled = this.bytes[this.position] === byte;
    if (isDoubled) this.position++;
    if (byte === Byte.Colon) return isDoubled ? Token.Annotate : Token.Colon;
    if (byte === Byte.Dot && isDoubled) return Token.Range;
    const isVisible = byte > 0x20 && byte < 0x7f;
    const what = isVisible ? `"${String.fromCharCode(byte)}"` : `byte 0x${byte.toString(16)}`;
    throw new FlatZincError(`unexpected ${what}`, this.line);
  }
}
