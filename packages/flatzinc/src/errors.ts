import { ModelError } from '@tutti-cp/concert';

/** A fault in FlatZinc, or a part of it that Tutti does not support. */
export class FlatZincError extends Error {
  override readonly name: string = 'FlatZincError';
  /** The line of the fault, counting from 1. Every error that `readFlatZinc` throws has one. */
  readonly line: number | undefined;

  constructor(message: string, line?: number) {
    super(message);
    this.line = line;
  }
}

/** Gives a line to a fault that was found away from the text. Other errors pass unchanged. */
export function atLine(error: unknown, line: number): unknown {
  const lacksLine =
    error instanceof ModelError || (error instanceof FlatZincError && error.line === undefined);
  return lacksLine ? new FlatZincError(error.message, line) : error;
}
