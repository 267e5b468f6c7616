/** The part of this XML parser that is used. It has no types of its own. */
declare module 'saxen' {
  export type Attributes = Partial<Record<string, string>>;
  export type Decode = (text: string) => string;
  /** Lines count from 0. */
  export type Locate = () => { readonly line: number };

  export class Parser {
    on(event: 'openTag', handle: (tag: string, attributes: () => Attributes) => void): void;
    on(event: 'closeTag' | 'text' | 'cdata', handle: (text: string, decode: Decode) => void): void;
    on(event: 'error', handle: (error: Error, locate: Locate) => void): void;
    parse(xml: string): void;
  }
}
