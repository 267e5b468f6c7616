/**
 * Brandimarte's layout (Annals of Operations Research 41, 1993): `jobs machines`, then a line a job with its number
 * of operations, and for each of those its number of choices and as many pairs `machine duration`.
 */
import { TextReader } from '../input/text-reader.js';
import type { Format, Problem } from '../problem.js';
import { type Choice, Shop } from './shop.js';

export const format: Format = { recognise: looksLikeFlexibleShop, read };

const MAX_CHOICES = 10_000;

/** By its first job. With a header that a plain job shop may have, some line must not fit that. */
export function looksLikeFlexibleShop(text: string): boolean {
  const reader = new TextReader(text);
  const [, machines, mean] =
    /^\d+\s+(\d+)(\s+\d+(?:[.,]\d+)?)?$/.exec(reader.peekLine() ?? '') ?? [];
  if (machines === undefined) return false;
  reader.restOfLine('the sizes');
  const [count, ...rest] = (reader.peekLine() ?? '').split(/\s+/).map(Number);
  let at = 0;
  for (let left = count; left > 0 && at <= rest.length; left--)
    at += rest[at] > 0 ? 1 + 2 * rest[at] : Infinity;
  if (!(count > 0) || at !== rest.length) return false;
  while (mean === undefined && !reader.atEnd)
    if (reader.restOfLine('a job').split(/\s+/).length !== 2 * Number(machines)) return true;
  return mean !== undefined;
}

function read(text: string): Problem {
  const reader = new TextReader(text);
  const shop = new Shop(reader);
  // The mean number of choices may follow.
  if (!reader.atEndOfLine) reader.word('a number');
  if (!reader.atEndOfLine) throw reader.error('there are too many numbers on this line');
  const used = new Set<number>();
  const readChoice = (operation: string): Choice => {
    const machine = reader.integerOnLine(`a machine of ${operation}`, 0, shop.machineCount);
    if (used.add(machine).has(0) && used.has(shop.machineCount))
      throw reader.error(
        `there are ${shop.machineCount} machines, but both 0 and ${shop.machineCount} are used`,
      );
    return { machine, duration: reader.integerOnLine(`a duration of ${operation}`, 0) };
  };
  while (shop.jobs.length < shop.jobCount) {
    const job = `job ${shop.jobs.length}`;
    const operations: Choice[][] = [];
    for (
      const count = reader.integer(`the number of operations of ${job}`, 1);
      operations.length < count;
    ) {
      const operation = `operation ${operations.length} of ${job}`;
      const length = reader.integerOnLine(
        `the number of machines for ${operation}`,
        1,
        MAX_CHOICES,
      );
      operations.push(Array.from({ length }, (): Choice => readChoice(operation)));
    }
    if (!reader.atEndOfLine)
      throw reader.error(`there are numbers after the last operation of ${job}`);
    shop.add(operations);
  }
  reader.expectEnd();
  return shop.problem(used.has(0) ? 0 : 1, true);
}
