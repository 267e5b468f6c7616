import { accessSync, constants, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Solution } from '@tutti-cp/all';
import { type Problem, solutionToCsv } from '@tutti-cp/problems';
import { InputError } from '@tutti-cp/problems/files';
import { fileFault } from '../input/file-fault.js';

type Saver = (solution?: Solution) => void;

/** Writes the files that the flags ask for. It refuses at once what would otherwise fail after a long search. */
export function saverFor(
  problem: Problem,
  input: string,
  { svg, csv }: { readonly svg?: string; readonly csv?: string },
): Saver {
  const draw = problem.picture?.bind(problem);
  if (svg !== undefined && draw === undefined)
    throw new InputError('--svg: this format has no picture');
  if (svg !== undefined && csv !== undefined && isSameFile(svg, csv))
    throw new InputError('--svg and --csv name the same file');
  const savers = [
    svg === undefined || draw === undefined ? [] : fileSaver('--svg', svg, input, draw),
    csv === undefined
      ? []
      : fileSaver('--csv', csv, input, (solution: Solution): string =>
          solutionToCsv(problem, solution),
        ),
  ].flat();
  return (solution?: Solution): void => savers.forEach((save: Saver): void => save(solution));
}

function fileSaver(
  flag: string,
  path: string,
  input: string,
  render: (solution: Solution) => string,
): Saver {
  if (input !== '-' && isSameFile(path, input))
    throw new InputError(`${flag}: ${path} is the input, which it would replace`);
  const attempt = (write: () => void): void => {
    try {
      write();
    } catch (error) {
      throw new InputError(`${flag}: cannot write ${path}: ${fileFault(error)}`);
    }
  };
  attempt((): void => accessSync(dirname(path), constants.W_OK));
  return (solution?: Solution): void => {
    if (solution === undefined)
      return console.error(
        `There is no solution to ${flag === '--svg' ? 'draw in' : 'write to'} ${path}.`,
      );
    const text = render(solution);
    attempt((): void => writeFileSync(path, text));
  };
}

/** Also under another name, or through a link. */
function isSameFile(first: string, second: string): boolean {
  try {
    const [a, b] = [statSync(first), statSync(second)];
    return a.isFile() && a.ino === b.ino && a.dev === b.dev;
  } catch {
    return resolve(first) === resolve(second);
  }
}
