/** The kinds of token. One of a single character has that character's code. */
export const enum Token {
  End,
  Name,
  Integer,
  Float,
  String,
  /** `..` */
  Range,
  /** `::` */
  Annotate,
  OpenParenthesis = 0x28,
  CloseParenthesis = 0x29,
  Comma = 0x2c,
  Colon = 0x3a,
  Semicolon = 0x3b,
  Equals = 0x3d,
  OpenBracket = 0x5b,
  CloseBracket = 0x5d,
  OpenBrace = 0x7b,
  CloseBrace = 0x7d,
}

const DESCRIPTIONS: readonly string[] = [
  'the end of the file',
  'a name',
  'an integer',
  'a float',
  'a string',
  '".."',
  '"::"',
];

export function describeToken(token: Token): string {
  return DESCRIPTIONS[token] ?? `"${String.fromCharCode(token)}"`;
}
