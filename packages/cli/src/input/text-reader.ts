import { InputError } from './input-error.js';

const INTEGER = /^[-+]?\d+$/;
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/**
 * Reads a text by lines and by words, with errors that name the line. Blank lines are passed over.
 * Each `what` says what is expected, for the error: "the number of jobs".
 */
export class TextReader {
  private readonly lines: readonly string[];
  /** The current line, counting from 0, and how far it has been read. */
  private row: number = 0;
  private column: number = 0;
  private lastRow: number = 0;
  private readonly wordPattern: RegExp = /\S+/g;

  /** What `comment` matches in a line is left out, as with `/#.*$/`. */
  constructor(text: string, comment?: RegExp) {
    const lines = text.split('\n');
    this.lines = comment ? lines.map((line: string): string => line.replace(comment, '')) : lines;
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
    for (; this.row < this.lines.length; this.row++, this.column = 0) {
      this.wordPattern.lastIndex = this.column;
      const match = this.wordPattern.exec(this.lines[this.row]);
      if (match === null) continue;
      this.column = match.index;
      return match[0];
    }
    return undefined;
  }

  /** The text from the next word to the end of its line, without reading it. */
  peekLine(): string | undefined {
    return this.atEnd ? undefined : this.lines[this.row].slice(this.column).trimEnd();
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
    if (value < least) throw this.error(`${what} must be at least ${least}, but is ${word}`);
    if (value > most) throw this.error(`${what} must be at most ${most}, but is ${word}`);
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

  private take(text: string | undefined, what: string): string {
    if (text === undefined) throw this.error(`expected ${what}, but the file ends`);
    this.lastRow = this.row;
    this.column += text.length;
    return text;
  }
}

/** Text from a file as it may appear in a message: short, and with no control characters. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
