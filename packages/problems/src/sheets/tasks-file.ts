/** Reads a sheet of tasks, with their resources, predecessors and dates. */
import { MAX_VALUE } from '@tutti-cp/all';
import { Digits } from '../fleets/fields.js';
import { InputError } from '../input/input-error.js';
import { type Notation, cellError, readNumbers } from '../input/sheet-numbers.js';
import type { Layout } from '../input/headings.js';
import { type Cell, readSheet, requireOneUnit } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import type { Account, Settings } from '../problem.js';
import {
  type Mode,
  type Task,
  type Workshop,
  cycleError,
  horizonOf,
} from '../scheduling/workshop.js';
import { clockTime, secondsIn } from './clock.js';
import { distinct, namesOf } from './names.js';

type Key = 'name' | 'id' | 'duration' | 'resource' | 'predecessors' | 'release' | 'due' | 'weight';

export const TASKS: Layout<Key> = {
  headings: {
    name: ['name', 'label', 'task', 'task name', 'activity', 'operation'],
    id: ['id', 'task id', 'no', 'nr', 'number'],
    duration: ['duration', 'processing time', 'time', 'hours', 'days', 'minutes'],
    resource: ['resource', 'resources', 'resource names', 'machine', 'machines', 'who', 'assignee'],
    predecessors: [
      'predecessors',
      'predecessor',
      'after',
      'depends on',
      'dependencies',
      'requires',
    ],
    release: [
      'release',
      'release date',
      'release time',
      'earliest',
      'earliest start',
      'ready',
      'not before',
    ],
    due: ['due', 'due date', 'due time', 'deadline'],
    weight: ['weight', 'penalty'],
  },
  suffices: (has: (key: Key) => boolean): boolean => has('duration') && (has('name') || has('id')),
  needs: 'the columns name and duration',
  extras: ['resource', 'predecessors', 'due'],
};

export interface TaskSheet extends Workshop, Account {
  readonly machines: readonly string[];
  timeOf(time: number): number | string;
  /** The objective. Times of day are counted in minutes there. */
  inUnits(value: number): number;
}

/** The resources of a mode by their names, and the cell with its duration. */
interface Option {
  readonly resources: readonly string[];
  readonly duration: Cell;
}

const MAX_TASKS = 50_000;
const MAX_OPTIONS = 100;
const MAX_DECIMALS = 4;

export function readTasks(text: string, settings: Settings): TaskSheet {
  const { columns, separator, headerLine, notes, warnings } = readSheet(text, TASKS, settings);
  const { decimal } = settings;
  const { name, id, duration = [], resource, predecessors, release, due, weight } = columns;
  if (duration.length > MAX_TASKS)
    throw new InputError(`the limit is ${MAX_TASKS} tasks`, duration[MAX_TASKS].line);
  if (weight && !due)
    throw new InputError(
      `${quote(weight[0].heading)} is the cost of being late, and needs a column "due"`,
      headerLine,
    );
  const names = namesOf(name ?? id, duration.length);
  const options = duration.map((cell: Cell, row: number): Option[] =>
    optionsOf(resource?.[row], cell),
  );
  const dates = [...(release ?? []), ...(due ?? [])].filter(isFilled);
  const times = [...options.flat().map((option: Option): Cell => option.duration), ...dates];
  const isClock = times.some((cell: Cell): boolean => cell.text.includes(':'));
  if (!isClock)
    requireOneUnit(
      [duration, release, due].filter((column: unknown): column is Cell[] => column !== undefined),
      headerLine,
    );
  const clock = new Amounts(times, { decimal, separator }, isClock);
  const weights = new Amounts(weight?.filter(isFilled) ?? [], { decimal, separator });
  const successors = successorsOf(predecessors ?? [], [id ? namesOf(id, id.length) : [], names]);

  const machines = new Map<string, number>();
  const labels: string[] = [];
  const machineOf = (label: string): number =>
    machines.get(label.toLowerCase()) ??
    (machines.set(label.toLowerCase(), machines.size), labels.push(label) - 1);
  const modeOf = (option: Option): Mode => ({
    duration: clock.of(option.duration) as number,
    machines: [...new Set(option.resources.map(machineOf))],
  });
  const tasks = distinct(names).map((own: string, row: number): Task => ({
    ...{
      name: own,
      label: quote(own),
      job: row,
      line: duration[row].line,
      modes: options[row].map(modeOf),
      successors: successors[row] ?? [],
    },
    ...{
      release: clock.of(release?.[row]) ?? 0,
      due: clock.of(due?.[row]),
      weight: weights.of(weight?.[row]) ?? weights.digits.scale,
    },
  }));
  const cycle = cycleError(tasks);
  if (cycle !== undefined) throw cycle;
  if (horizonOf(tasks) > MAX_VALUE)
    throw new InputError(
      'the durations add up to too much: use a larger unit, or fewer decimals',
      headerLine,
    );
  const objective = new Digits(
    clock.digits.decimals + (due?.some(isFilled) ? weights.digits.decimals : 0),
  );
  return {
    ...{ tasks, machines: labels, notes, warnings },
    timeOf: isClock ? clockTime : clock.digits.inUnits,
    inUnits: (value: number): number => objective.inUnits(value) / (isClock ? 60 : 1),
  };
}

function isFilled({ text }: Cell): boolean {
  return text !== '';
}

/** Cells of one unit as whole numbers. Times of day are in seconds. */
class Amounts {
  readonly digits: Digits;
  private readonly values: Map<Cell, number> = new Map();

  constructor(cells: readonly Cell[], notation: Notation, isClock: boolean = false) {
    const numbers = isClock
      ? cells.map((cell: Cell): number => secondsIn(cell, notation))
      : readNumbers([cells], notation)[0];
    this.digits = Digits.of(numbers, MAX_DECIMALS);
    for (const [i, cell] of cells.entries()) {
      const value = this.digits.up(numbers[i]);
      if (value < 0 || value > MAX_VALUE)
        throw cellError(cell, value < 0 ? 'is negative' : 'is too large');
      if (value !== this.digits.down(numbers[i]))
        throw cellError(cell, `has more than ${MAX_DECIMALS} decimals`);
      this.values.set(cell, value);
    }
  }

  of(cell: Cell | undefined): number | undefined {
    return cell && this.values.get(cell);
  }
}

/** From a cell such as `Saw + Ann | Laser (2.5)`: either the first two together, or the last with a duration of its own. */
function optionsOf(cell: Cell | undefined, duration: Cell): Option[] {
  if (!cell?.text) return [{ resources: [], duration }];
  const parts = cell.text.replace(/[\s\p{Cc}]+/gu, ' ').split(/[|;/]|,(?![\d ]*\))| or /i);
  if (parts.length > MAX_OPTIONS) throw cellError(cell, `has more than ${MAX_OPTIONS} choices`);
  return parts.map((part: string): Option => {
    const [, all, own] = /^(.*?)(?:\(([\d.,: ]+)\) ?)?$/.exec(part) as string[];
    const resources = all.split('+').map((each: string): string => each.trim());
    if (resources.includes('')) throw cellError(cell, 'lacks the name of a resource');
    return {
      resources,
      duration: own === undefined ? duration : { ...duration, text: own.trim() },
    };
  });
}

/** By row. A predecessor is looked for among the ids, and then among the names. */
function successorsOf(column: readonly Cell[], lists: readonly (readonly string[])[]): number[][] {
  const indexes = lists.map((names: readonly string[]): Map<string, number[]> => {
    const index = new Map<string, number[]>();
    for (const [row, name] of names.entries())
      index.set(name.toLowerCase(), [...(index.get(name.toLowerCase()) ?? []).slice(0, 1), row]);
    return index;
  });
  const rowsOf = (name: string): number[] | undefined =>
    indexes[0].get(name.toLowerCase()) ?? indexes[1].get(name.toLowerCase());
  const successors = column.map((): number[] => []);
  for (const [row, cell] of column.entries()) {
    const text = cell.text.replace(/[\s\p{Cc}]+/gu, ' ');
    const listed = rowsOf(text)
      ? [text]
      : text.split(/[,;|]/).map((part: string): string => part.trim());
    const wanted = listed.flatMap((part: string): string[] =>
      !rowsOf(part) && part.split(' ').every(rowsOf) ? part.split(' ') : [part],
    );
    for (const name of new Set(wanted)) {
      const [first, second] = rowsOf(name) ?? [];
      if (first === undefined && /^[-–—]?$/.test(name)) continue;
      if (first === undefined)
        throw new InputError(
          `no task is named ${quote(name)}, which is under ${quote(cell.heading)}`,
          cell.line,
        );
      if (second !== undefined)
        throw new InputError(
          `the predecessor ${quote(name)} may be the task of line ${column[first].line} or of line ${column[second].line}`,
          cell.line,
        );
      successors[first].push(row);
    }
  }
  return successors;
}
