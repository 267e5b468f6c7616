/** What the checks throw. The message has the fault, and the instance that shows it. */
export class CheckError extends Error {
  override readonly name: string = 'CheckError';
}

/** A fault, before the instance has been added to its message. */
export class Fault extends Error {
  constructor(summary: string, ...details: string[]) {
    super([summary, ...details].join('\n  '));
  }
}
