import { InputError } from './input-error.js';

const INTEGER = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;

/** A line that starts with `#`, `%` or `//`; or the rest of one from `#`, unless as in "route #4". */
export const COMMENT = /^\s*(#|%|\/\/).*|#(?!\d).*/s;

/**
 * Reads a text by lines and by words, with errors that name the line. Blank lines are passed over.
 * Each `what` says what is expected, for the error: "the number of jobs".
 */
export class TextReader {
  private readonly text: string;
  private readonly comment: RegExp;
  /** The text of the current line, and where the next starts. Lines are cut out one at a time. */
  private current: string = '';
  private nextStart: number = 0;
  /** The current line, counting from 0, and how far it has been read. */
  private row: number = -1;
  private column: number = 0;
  private lastRow: number = 0;
  private readonly wordPattern: RegExp = /\S+/g;

  /** What `comment` matches in a line is left out. */
  constructor(text: string, comment: RegExp = COMMENT) {
    this.text = text;
    this.comment = comment;
  }

  /** The line of what was read last, counting from 1. */
  get line(): number {
    return this.lastRow + 1;
  }

  get atEnd(): boolean {
    return this.peekWord() === undefined;
  }

  /** Whether the line of what was read last has nothing more. */
  get atEndOfLine(): boolean {
    return this.atEnd || this.row !== this.lastRow;
  }

  /** The next word, on this line or a later one, without reading it. */
  peekWord(): string | undefined {
    do {
      this.wordPattern.lastIndex = this.column;
      const match = this.wordPattern.exec(this.current);
      if (match === null) continue;
      this.column = match.index;
      return match[0];
    } while (this.nextLine());
    return undefined;
  }

  /** The text from the next word to the end of its line, without reading it. */
  peekLine(): string | undefined {
    return this.atEnd ? undefined : this.current.slice(this.column).trimEnd();
  }

  word(what: string): string {
    return this.take(this.peekWord(), what);
  }

  /** Reads from the next word to the end of its line. */
  restOfLine(what: string): string {
    return this.take(this.peekLine(), what);
  }

  integer(what: string, min: number = -Infinity, max: number = Infinity): number {
    return this.toInteger(this.word(what), what, min, max);
  }

  /** An integer that must be on the line of what was read last. */
  integerOnLine(what: string, min?: number, max?: number): number {
    if (this.atEndOfLine) throw this.error(`expected ${what}, but the line ends`);
    return this.integer(what, min, max);
  }

  /** A finite number, which may have a fraction and an exponent. */
  number(what: string): number {
    const word = this.word(what);
    if (DECIMAL.test(word) && Number.isFinite(Number(word))) return Number(word);
    throw this.error(`expected ${what}, but found ${quote(word)}`);
  }

  /** Converts a part of the line that was read last. */
  toInteger(word: string, what: string, min: number = -Infinity, max: number = Infinity): number {
    if (!INTEGER.test(word)) throw this.error(`expected ${what}, but found ${quote(word)}`);
    const value = Number(word) + 0;
    const least = Math.max(min, Number.MIN_SAFE_INTEGER);
    const most = Math.min(max, Number.MAX_SAFE_INTEGER);
    if (value < least)
      throw this.error(`${what} must be at least ${least}, but is ${shorten(word)}`);
    if (value > most) throw this.error(`${what} must be at most ${most}, but is ${shorten(word)}`);
    return value;
  }

  expectEnd(): void {
    if (this.atEnd) return;
    const word = this.word('more');
    throw this.error(`expected the end of the file, but found ${quote(word)}`);
  }

  /** An error at the line of what was read last, to be thrown. */
  error(message: string): InputError {
    return new InputError(message, this.line);
  }

  private nextLine(): boolean {
    const { text, nextStart } = this;
    if (nextStart >= text.length) return false;
    const end = text.indexOf('\n', nextStart);
    this.nextStart = end < 0 ? text.length : end + 1;
    this.current = text.slice(nextStart, end < 0 ? undefined : end).replace(this.comment, '');
    this.row++;
    this.column = 0;
    return true;
  }

  private take(text: string | undefined, what: string): string {
    if (text === undefined) throw this.error(`expected ${what}, but the file ends`);
    this.lastRow = this.row;
    this.column += text.length;
    return text;
  }
}

/** Text from a file as it may appear in a message: short, and with no control characters. */
export function quote(text: string): string {
  return JSON.stringify(shorten(text));
}

function shorten(text: string): string {
  return text.length > 40 ? `${text.slice(0, 40)}…` : text;
}
