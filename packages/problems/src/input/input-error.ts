/** A fault in the user's file or arguments. It is shown without a stack trace, with exit status 2. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
  /** The line of the file, counting from 1. */
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}
