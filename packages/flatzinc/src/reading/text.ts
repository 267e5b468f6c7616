import { Domain } from '@tutti-cp/concert';
import { FlatZincError, atLine } from '../errors.js';
import type { FlatZinc } from '../flatzinc.js';
import type { Translator, VariableType } from '../translation/translator.js';
import { type Annotation, FloatSet, FloatVar, type Value, describe, isArray } from '../value.js';
import { ExpressionReader } from './expressions.js';
import { declare } from './literals.js';
import type { Name } from './names.js';
import type { Scanner } from './scanner.js';
import { Token } from './token.js';

/** An array with no list of elements costs memory out of all proportion to its text. */
const MAX_UNLISTED_ELEMENTS = 5_000_000;

const KEYWORDS = [
  'constraint',
  'var',
  'array',
  'of',
  'bool',
  'int',
  'float',
  'set',
  'predicate',
  'solve',
] as const;
type Keywords = Readonly<Record<(typeof KEYWORDS)[number], Name>>;

/** Reads the items of FlatZinc text, and hands each to the translator as soon as it ends. */
export class TextReader {
  private readonly scanner: Scanner;
  private readonly expressions: ExpressionReader;
  private readonly translator: Translator;
  private readonly keywords: Keywords;

  constructor(scanner: Scanner, translator: Translator) {
    this.translator = translator;
    this.scanner = scanner;
    this.expressions = new ExpressionReader(scanner);
    this.keywords = Object.fromEntries(
      KEYWORDS.map((word: string): [string, Name] => [word, scanner.names.of(word)]),
    ) as Keywords;
  }

  read(): FlatZinc {
    const { scanner, keywords } = this;
    let line = scanner.line;
    try {
      for (; !this.accept(keywords.solve); line = scanner.line) {
        if (this.accept(keywords.constraint)) this.readConstraint();
        else if (this.accept(keywords.array)) this.readArray();
        else if (this.accept(keywords.predicate)) this.skipPredicate();
        else if (scanner.token === Token.End) throw scanner.unexpected('a solve item');
        else this.readDeclaration(undefined);
      }
      return this.readSolve();
    } catch (error) {
      throw atLine(error, line);
    }
  }

  private accept(keyword: Name): boolean {
    return this.scanner.name === keyword && this.scanner.accept(Token.Name);
  }

  private expect(keyword: Name): void {
    if (!this.accept(keyword)) throw this.scanner.unexpected(`"${keyword.text}"`);
  }

  private skipPredicate(): void {
    const { scanner } = this;
    while (scanner.token !== Token.Semicolon && scanner.token !== Token.End) scanner.advance();
    scanner.expect(Token.Semicolon);
  }

  private readConstraint(): void {
    const { expressions } = this;
    const { line } = this.scanner;
    const { text } = expressions.name();
    const args = expressions.arguments();
    const annotations = expressions.annotations();
    this.scanner.expect(Token.Semicolon);
    this.translator.constraint(text, args, annotations, line);
  }

  private readType(): VariableType {
    const { scanner, keywords } = this;
    if (this.accept(keywords.bool)) return 'bool';
    if (this.accept(keywords.int)) return 'int';
    if (this.accept(keywords.float)) return FloatSet.ALL;
    if (this.accept(keywords.set)) {
      this.expect(keywords.of);
      if (!this.accept(keywords.int) && !this.accept(keywords.float)) this.expressions.expression();
      return 'set';
    }
    if (
      scanner.token !== Token.Integer &&
      scanner.token !== Token.Float &&
      scanner.token !== Token.OpenBrace
    ) {
      throw scanner.unexpected('a type');
    }
    const domain = this.expressions.expression();
    if (domain instanceof Domain || domain instanceof FloatSet) return domain;
    throw new FlatZincError(`expected a type, but found ${describe(domain)}`);
  }

  private readArray(): void {
    const { scanner, expressions } = this;
    scanner.expect(Token.OpenBracket);
    if (expressions.integer() !== 1) throw new FlatZincError('the indices of an array start at 1');
    scanner.expect(Token.Range);
    const length = Math.max(0, expressions.integer());
    scanner.expect(Token.CloseBracket);
    this.expect(this.keywords.of);
    this.readDeclaration(length);
  }

  /** What follows `array [1..length] of`, or with no length a whole item. */
  private readDeclaration(length: number | undefined): void {
    const { scanner, expressions } = this;
    const { line } = scanner;
    const isVariable = this.accept(this.keywords.var);
    const type = this.readType();
    scanner.expect(Token.Colon);
    const name = expressions.name();
    const annotations = expressions.annotations();
    let value = scanner.accept(Token.Equals) ? expressions.expression() : undefined;
    scanner.expect(Token.Semicolon);

    if (
      length !== undefined &&
      value !== undefined &&
      !(isArray(value) && value.length === length)
    ) {
      throw new FlatZincError(`"${name.text}" must have ${length} elements`);
    }
    if (isVariable) {
      value =
        length === undefined
          ? this.translator.variable(name, type, value)
          : this.variables(name, type, length, value as readonly Value[] | undefined);
    }
    if (value === undefined) throw new FlatZincError(`the parameter "${name.text}" has no value`);
    if (value instanceof FloatVar) value.line ??= line;
    declare(name, value);
    this.noteOutput(name, value, annotations);
  }

  private variables(
    name: Name,
    type: VariableType,
    length: number,
    listed: readonly Value[] | undefined,
  ): Value[] {
    if (listed === undefined && length > MAX_UNLISTED_ELEMENTS) {
      throw new FlatZincError(`"${name.text}" has over ${MAX_UNLISTED_ELEMENTS} unlisted elements`);
    }
    const elements: Value[] = [];
    for (let i = 0; i < length; i++)
      elements.push(this.translator.variable(name, type, listed?.[i]));
    return elements;
  }

  private noteOutput(name: Name, value: Value, annotations: readonly Annotation[]): void {
    for (let i = 0; i < annotations.length; i++) {
      const annotation = annotations[i];
      if (annotation.name === 'output_var' || annotation.name === 'output_array') {
        return this.translator.output(name.text, value, annotation.args.at(0));
      }
    }
  }

  private readSolve(): FlatZinc {
    const { scanner, expressions } = this;
    const annotations = expressions.annotations();
    const method = scanner.token === Token.Name ? scanner.name.text : undefined;
    if (method !== 'satisfy' && method !== 'minimize' && method !== 'maximize') {
      throw scanner.unexpected('"satisfy", "minimize" or "maximize"');
    }
    scanner.advance();
    const objective = method === 'satisfy' ? undefined : expressions.expression();
    scanner.expect(Token.Semicolon);
    if (scanner.token !== Token.End) throw scanner.unexpected('nothing after the solve item');
    return this.translator.finish(method, objective, annotations);
  }
}
