/** The nurse rostering files of Curtois and Qu (2014): sections of rows with commas. The horizon begins on a Monday. */
import { InputError } from '../input/input-error.js';
import { TextReader, quote } from '../input/text-reader.js';

export interface Shift {
  readonly id: string;
  readonly minutes: number;
  /** The shifts that may not come on the next day. */
  readonly barred: readonly number[];
}

export interface Person {
  readonly id: string;
  /** By shift. */
  readonly maxShifts: readonly number[];
  readonly maxMinutes: number;
  readonly minMinutes: number;
  readonly maxRun: number;
  readonly minRun: number;
  readonly minRest: number;
  readonly maxWeekends: number;
  readonly daysOff: number[];
}

export interface Request {
  readonly person: number;
  readonly day: number;
  readonly shift: number;
  readonly weight: number;
  /** Whether it asks for the shift, and not to be spared it. */
  readonly isOn: boolean;
}

export interface Cover {
  readonly day: number;
  readonly shift: number;
  readonly wanted: number;
  /** The cost of each person too few, and too many. */
  readonly under: number;
  readonly over: number;
}

export interface Ward {
  readonly days: number;
  readonly shifts: readonly Shift[];
  readonly staff: readonly Person[];
  readonly requests: readonly Request[];
  readonly cover: readonly Cover[];
}

const SECTIONS = [
  'HORIZON',
  'SHIFTS',
  'STAFF',
  'DAYS_OFF',
  'SHIFT_ON_REQUESTS',
  'SHIFT_OFF_REQUESTS',
  'COVER',
] as const;
const HEADING = /^SECTION_(\w+)[\s,]*$/i;
const MAX = { days: 1000, shifts: 100, cells: 100_000, amount: 1_000_000 } as const;

export function looksLikeRoster(text: string): boolean {
  return /^[ \t]*SECTION_HORIZON\b/im.test(text);
}

/** The cells of a line, which are taken from the left. */
class Row {
  readonly line: number;
  private readonly cells: string[];

  constructor(text: string, line: number) {
    this.line = line;
    this.cells = text
      .replace(/[\s,]+$/, '')
      .split(',')
      .map((cell: string): string => cell.trim());
  }

  get isOver(): boolean {
    return this.cells.length === 0;
  }

  text(): string {
    return this.cells.shift() ?? '';
  }

  /** The parts of a cell such as `E|L`. */
  list(): string[] {
    return this.text()
      .split('|')
      .map((part: string): string => part.trim())
      .filter(Boolean);
  }

  number(
    what: string,
    min: number = 0,
    max: number = MAX.amount,
    text: string = this.text(),
  ): number {
    if (/^[-+]?\d+$/.test(text) && Number(text) >= min && Number(text) <= max)
      return Number(text) + 0;
    throw new InputError(
      `${what} must be a whole number from ${min} to ${max}, but is ${text === '' ? 'missing' : quote(text)}`,
      this.line,
    );
  }

  among(known: ReadonlyMap<string, number>, what: string, id: string = this.text()): number {
    const index = known.get(id);
    if (index !== undefined) return index;
    throw new InputError(`there is no ${what} ${quote(id)}`, this.line);
  }

  /** What has been made of the row, which must have no more. */
  end<Made>(made: Made): Made {
    if (this.isOver) return made;
    throw new InputError(
      `expected the end of the line, but found ${quote(this.text())}`,
      this.line,
    );
  }
}

export function readWard(text: string): Ward {
  const sections = sectionsOf(new TextReader(text));
  const [horizon, surplus] = sections.HORIZON;
  if (surplus !== undefined) throw new InputError('the horizon is one number', surplus.line);
  const days = horizon.end(horizon.number('the horizon', 1, MAX.days));
  const shiftIds = idsOf(sections.SHIFTS, 'shifts', MAX.shifts);
  const staffIds = idsOf(sections.STAFF, 'people', Math.floor(MAX.cells / days));
  const dayOf = (row: Row): number => row.number('a day', 0, days - 1);

  const shifts = Array.from(shiftIds, ([id, i]: [string, number]): Shift => {
    const row = sections.SHIFTS[i];
    const minutes = row.number(`the length of ${quote(id)}`);
    return row.end({
      id,
      minutes,
      barred: row.list().map((other: string): number => row.among(shiftIds, 'shift', other)),
    });
  });
  const staff = Array.from(staffIds, ([id, i]: [string, number]): Person => {
    const row = sections.STAFF[i];
    const maxShifts = shifts.map((): number => days);
    for (const [shift, most = ''] of row
      .list()
      .map((part: string): string[] => part.split(/\s*=\s*/)))
      maxShifts[row.among(shiftIds, 'shift', shift)] = row.number(
        `the most shifts ${quote(shift)}`,
        0,
        MAX.amount,
        most,
      );
    const [maxMinutes, minMinutes, maxRun, minRun, minRest, maxWeekends] = [
      'most minutes',
      'least minutes',
      'longest run',
      'shortest run',
      'shortest rest',
      'most weekends',
    ].map((what: string): number => row.number(`the ${what} of ${quote(id)}`));
    return row.end({
      id,
      maxShifts,
      maxMinutes,
      minMinutes,
      maxRun,
      minRun,
      minRest,
      maxWeekends,
      daysOff: [],
    });
  });
  for (const row of sections.DAYS_OFF)
    for (const { daysOff } = staff[row.among(staffIds, 'person')]; !row.isOver;)
      daysOff.push(dayOf(row));
  const requestOf = (row: Row, isOn: boolean): Request =>
    row.end({
      person: row.among(staffIds, 'person'),
      day: dayOf(row),
      shift: row.among(shiftIds, 'shift'),
      weight: row.number('the weight'),
      isOn,
    });
  const requests = [
    ...sections.SHIFT_ON_REQUESTS.map((row: Row): Request => requestOf(row, true)),
    ...sections.SHIFT_OFF_REQUESTS.map((row: Row): Request => requestOf(row, false)),
  ];
  const cover = sections.COVER.map((row: Row): Cover =>
    row.end({
      day: dayOf(row),
      shift: row.among(shiftIds, 'shift'),
      wanted: row.number('the requirement'),
      under: row.number('the weight for too few'),
      over: row.number('the weight for too many'),
    }),
  );
  return { days, shifts, staff, requests, cover };
}

function sectionsOf(reader: TextReader): Record<(typeof SECTIONS)[number], Row[]> {
  const sections = new Map<string, Row[]>(
    SECTIONS.map((name: string): [string, Row[]] => [name, []]),
  );
  let rows: Row[] | undefined;
  while (!reader.atEnd) {
    const line = reader.restOfLine('a row');
    const name = HEADING.exec(line)?.[1].toUpperCase();
    if (name !== undefined) rows = sections.get(name);
    if (rows === undefined)
      throw reader.error(
        `expected one of SECTION_${SECTIONS.join(', SECTION_')}, but found ${quote(line)}`,
      );
    if (name === undefined && /[^\s,]/.test(line)) rows.push(new Row(line, reader.line));
  }
  const empty = ['HORIZON', 'SHIFTS', 'STAFF', 'COVER'].find(
    (name: string): boolean => sections.get(name)?.length === 0,
  );
  if (empty !== undefined) throw reader.error(`the file ends without any row of SECTION_${empty}`);
  return Object.fromEntries(sections) as ReturnType<typeof sectionsOf>;
}

function idsOf(rows: readonly Row[], what: string, most: number): Map<string, number> {
  if (rows.length > most) throw new InputError(`the limit is ${most} ${what}`, rows[most].line);
  const ids = new Map<string, number>();
  for (const [i, row] of rows.entries()) {
    const id = row.text();
    if (id === '' || ids.has(id))
      throw new InputError(
        id === '' ? 'the id is missing' : `two ${what} have the id ${quote(id)}`,
        row.line,
      );
    ids.set(id, i);
  }
  return ids;
}
