import { Domain, type Range } from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import {
  Annotation,
  FloatSet,
  NO_ANNOTATIONS,
  Real,
  STRING,
  type Value,
  isArray,
} from '../value.js';
import { checkNesting, exactInteger, rangeOf, valueOf } from './literals.js';
import type { Name } from './names.js';
import type { Scanner } from './scanner.js';
import { Token } from './token.js';

/** Reads the expressions and annotations of FlatZinc text. */
export class ExpressionReader {
  private readonly scanner: Scanner;
  private depth: number = 0;
  private isInAnnotation: boolean = false;
  /** Neighbouring variables tend to have the same range, and then share one object. */
  private lastRange: Domain = Domain.range(0, 1);

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    scanner.names.of('true').value = true;
    scanner.names.of('false').value = false;
  }

  name(): Name {
    const { name } = this.scanner;
    this.scanner.expect(Token.Name);
    return name;
  }

  expression(): Value {
    const { scanner } = this;
    switch (scanner.token) {
      case Token.Name:
        return this.reference();
      case Token.Integer: {
        const min = this.integer();
        return scanner.accept(Token.Range) ? this.union(this.rangeFrom(min)) : exactInteger(min);
      }
      case Token.OpenBracket:
        return this.list(Token.OpenBracket, Token.CloseBracket);
      case Token.OpenBrace: {
        const set = this.set();
        return set instanceof FloatSet ? set : this.union(set);
      }
      case Token.Float: {
        const min = this.number(Token.Float);
        if (!scanner.accept(Token.Range)) return new Real(min);
        return new FloatSet([
          [min, this.acceptWord('infinity') ? Infinity : this.number(Token.Float)],
        ]);
      }
      case Token.String:
        scanner.advance();
        return STRING;
      default:
        throw scanner.unexpected('an expression');
    }
  }

  arguments(): Value[] {
    return this.list(Token.OpenParenthesis, Token.CloseParenthesis);
  }

  annotations(): readonly Annotation[] {
    if (this.scanner.token !== Token.Annotate) return NO_ANNOTATIONS;
    const annotations: Annotation[] = [];
    this.isInAnnotation = true;
    while (this.scanner.accept(Token.Annotate)) annotations.push(this.annotation(this.name()));
    this.isInAnnotation = false;
    return annotations;
  }

  integer(): number {
    return this.number(Token.Integer);
  }

  private number(token: Token): number {
    const { integer } = this.scanner;
    this.scanner.expect(token);
    return integer;
  }

  private annotation({ text }: Name): Annotation {
    const hasArguments = this.scanner.token === Token.OpenParenthesis;
    return new Annotation(text, hasArguments ? this.arguments() : NO_ANNOTATIONS);
  }

  private reference(): Value {
    const { scanner } = this;
    const name = this.name();
    if (
      this.isInAnnotation &&
      (name.value === undefined || scanner.token === Token.OpenParenthesis)
    ) {
      return this.annotation(name);
    }
    const value = valueOf(name);
    if (!scanner.accept(Token.OpenBracket)) return value;
    const index = this.integer();
    scanner.expect(Token.CloseBracket);
    if (isArray(value) && index >= 1 && index <= value.length) return value[index - 1];
    throw new FlatZincError(`"${name.text}" has no element ${index}`);
  }

  private list(opening: Token, closing: Token): Value[] {
    const items: Value[] = [];
    this.scanner.expect(opening);
    checkNesting(++this.depth);
    while (this.scanner.continues(closing, items.length === 0)) items.push(this.expression());
    this.depth--;
    return items;
  }

  private acceptWord(word: string): boolean {
    const { scanner } = this;
    return scanner.token === Token.Name && scanner.name.text === word && scanner.accept(Token.Name);
  }

  /** MiniZinc writes an infinite set with gaps as `-infinity..0 union {2, 3} union 5..infinity`. */
  private union(first: Domain): Domain {
    if (!this.acceptWord('union')) return first;
    checkNesting(++this.depth);
    const others = this.expression();
    this.depth--;
    if (others instanceof Domain) return Domain.union([...first.ranges, ...others.ranges]);
    throw new FlatZincError('"union" joins sets of integers');
  }

  private rangeFrom(min: number): Domain {
    const { lastRange } = this;
    const max = this.acceptWord('infinity') ? Infinity : this.integer();
    if (lastRange.min === min && lastRange.max === max) return lastRange;
    return (this.lastRange = Domain.range(...rangeOf(min, max)));
  }

  private set(): Domain | FloatSet {
    const members = this.list(Token.OpenBrace, Token.CloseBrace);
    if (members.some((member: Value): boolean => member instanceof Real))
      return FloatSet.of(members.map((member: Value): Value[] => [member, member]));
    return Domain.union(
      members.map((member: Value): Range => {
        if (typeof member !== 'number') throw new FlatZincError('a set may hold only numbers');
        return [member, member];
      }),
    );
  }
}
