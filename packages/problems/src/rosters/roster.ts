/** A roster with the least cost of broken wishes and of cover. */
import { type IntVar, type Solution, type Subtotal, scoreOf } from '@tutti-cp/all';
import type { Format, Problem, Table } from '../problem.js';
import { type Roster, faultOf } from './roster-check.js';
import { type Person, type Shift, looksLikeRoster, readWard } from './roster-file.js';
import { rosterModel } from './roster-model.js';
import { rosterPicture } from './roster-picture.js';

export const format: Format = { recognise: looksLikeRoster, read };

function read(text: string): Problem {
  const ward = readWard(text);
  const { days, shifts, staff } = ward;
  const { model, grid } = rosterModel(ward);
  const rosterOf = (solution: Solution): Roster =>
    grid.map((row: readonly IntVar[]): number[] =>
      solution.values(row).map((value: number): number => value - 1),
    );
  /** Each person's id, and then the shift of each day. */
  const linesOf = <Off>(solution: Solution, off: Off): [string, ...(string | Off)[]][] =>
    rosterOf(solution).map((row: readonly number[], i: number): [string, ...(string | Off)[]] => [
      staff[i].id,
      ...row.map((shift: number): string | Off => shifts[shift]?.id ?? off),
    ]);
  const widths = [staff, shifts].map((all: readonly (Person | Shift)[]): number =>
    Math.max(...all.map(({ id }: Person | Shift): number => id.length)),
  );
  return {
    model,
    check: (solution: Solution): string | undefined =>
      faultOf(ward, rosterOf(solution), solution.objective as number),
    describe(solution: Solution): string {
      const lines = linesOf(solution, '.').map((cells: string[]): string =>
        cells
          .map((cell: string, i: number): string =>
            cell.padEnd(widths[Math.sign(i)] + Number(i % 7 === 0)),
          )
          .join(' ')
          .trimEnd(),
      );
      const costs = scoreOf(solution).rules.map(
        ({ name, cost, count }: Subtotal): string =>
          `${name}: ${cost} (broken ${count === 1 ? 'once' : `${count} times`})`,
      );
      return [...lines, '', ...costs].join('\n');
    },
    toJson: (solution: Solution): unknown => ({
      staff: linesOf(solution, null).map(([id, ...own]: (string | null)[]): unknown => ({
        id,
        shifts: own,
      })),
      score: scoreOf(solution).rules.map(({ name, cost, count }: Subtotal): unknown => ({
        name,
        cost,
        count,
      })),
    }),
    toTable: (solution: Solution): Table => [
      [
        'person',
        ...Array.from({ length: days }, (_: unknown, day: number): string => `day ${day}`),
      ],
      ...linesOf(solution, ''),
    ],
    picture: (solution: Solution): string =>
      rosterPicture(
        ward,
        rosterOf(solution),
        `${staff.length} people, ${days} days, cost ${solution.objective}`,
      ),
  };
}
