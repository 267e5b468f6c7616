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

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  EACCES: 'permission denied',
};

/** Why the file system refused, in plain words. */
export function fileFault(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return FILE_FAULTS[code ?? ''] ?? message;
}
