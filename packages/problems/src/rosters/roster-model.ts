import {
  type Constraint,
  type IntExpr,
  type IntVar,
  Model,
  type Rule,
  count,
  element,
  forbiddenTable,
  minimizeScore,
  or,
  runLengths,
  soft,
  sum,
} from '@tutti-cp/all';
import type { Cover, Person, Request, Shift, Ward } from './roster-file.js';

/** A variable is the number of a shift from 1, or this. */
export const OFF = 0;
const [WEEK, SATURDAY] = [7, 5];

export interface RosterModel {
  readonly model: Model;
  /** By person and day. */
  readonly grid: readonly (readonly IntVar[])[];
}

export function rosterModel(ward: Ward): RosterModel {
  const { days, shifts, staff, requests, cover } = ward;
  const model = new Model();
  const grid = staff.map(({ id }: Person): IntVar[] => model.intVars(days, OFF, shifts.length, id));
  for (const [i, person] of staff.entries()) {
    for (const [name, rules] of Object.entries(contractOf(person, grid[i], shifts)))
      model.add(
        [rules].flat().map((rule: Constraint): Constraint => rule.setName(`${person.id}: ${name}`)),
      );
  }
  const wishes = requests.map(({ person, day, shift, weight, isOn }: Request): Rule =>
    soft(grid[person][day][isOn ? 'eq' : 'ne'](shift + 1), {
      weight,
      name: isOn ? 'shift wished for' : 'shift wished away',
      group: staff[person].id,
    }),
  );
  const staffing = cover.flatMap(({ day, shift, wanted, under, over }: Cover): Rule[] => {
    const present = count(
      grid.map((row: readonly IntVar[]): IntVar => row[day]),
      shift + 1,
    );
    const options = { perUnit: true, group: `day ${day}` };
    return [
      soft(present.ge(wanted), { ...options, weight: under, name: 'too few on a shift' }),
      soft(present.le(wanted), { ...options, weight: over, name: 'too many on a shift' }),
    ];
  });
  return { model: minimizeScore(model, wishes, staffing), grid };
}

/** The hard rules of one person, by name. */
function contractOf(
  person: Person,
  row: readonly IntVar[],
  shifts: readonly Shift[],
): Record<string, Constraint | Constraint[]> {
  const works = row.map((day: IntVar): Constraint => day.ne(OFF));
  const lengths = [0, ...shifts.map(({ minutes }: Shift): number => minutes)];
  const minutes = sum(row.map((day: IntVar): IntExpr => element(lengths, day)));
  const pairs = shifts.flatMap(({ barred }: Shift, shift: number): number[][] =>
    barred.map((next: number): number[] => [shift + 1, next + 1]),
  );
  const weekends = works.flatMap((_: Constraint, day: number): Constraint | [] =>
    day % WEEK === SATURDAY ? or(works.slice(day, day + 2)) : [],
  );
  return {
    'days off': person.daysOff.map((day: number): Constraint => row[day].eq(OFF)),
    successions:
      pairs.length === 0
        ? []
        : row
            .slice(1)
            .map((day: IntVar, i: number): Constraint => forbiddenTable([row[i], day], pairs)),
    'most shifts': person.maxShifts.flatMap((most: number, shift: number): Constraint | [] =>
      most < row.length ? count(row, shift + 1).le(most) : [],
    ),
    minutes: [minutes.ge(person.minMinutes), minutes.le(person.maxMinutes)],
    'runs of work': runLengths(works, { min: person.minRun, max: person.maxRun, openEnds: true }),
    'runs of rest': runLengths(
      works.map((day: Constraint): Constraint => day.not()),
      { min: person.minRest, openEnds: true },
    ),
    weekends: sum(weekends).le(person.maxWeekends),
  };
}
