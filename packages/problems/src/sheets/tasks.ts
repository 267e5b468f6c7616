/** A sheet of tasks: the least weighted tardiness, and then the least makespan. */
import { scaledBy } from '../fleets/fleet-problem.js';
import { recognitionOf } from '../input/sheet.js';
import type { Format, Problem, Settings } from '../problem.js';
import type { Bar } from '../scheduling/gantt.js';
import { workshopProblem } from '../scheduling/workshop-problem.js';
import type { Schedule, Slot } from '../scheduling/workshop.js';
import { BOXES } from './boxes-file.js';
import { POINTS } from './points-file.js';
import { TASKS, readTasks } from './tasks-file.js';

/** A sheet of places or boxes may have names and durations too. */
function lookOf(look: 'recognise' | 'resembles'): Format['recognise'] {
  return (text: string, settings?: Settings): boolean =>
    recognitionOf(TASKS)[look](text, settings) &&
    !recognitionOf(POINTS)[look](text, settings) &&
    !recognitionOf(BOXES)[look](text, settings);
}

export const format: Format = {
  settings: ['decimal', 'column'],
  recognise: lookOf('recognise'),
  resembles: lookOf('resembles'),
  read,
};

interface Entry {
  readonly name: string;
  readonly start: number | string;
  readonly end: number | string;
  readonly resources: readonly string[];
  readonly late?: number | string;
}

function read(text: string, settings: Settings = {}): Problem {
  const sheet = readTasks(text, settings);
  const { tasks, machines, timeOf, inUnits, notes, warnings } = sheet;
  const entryOf = ({ task: { name, due }, start, end, machines: used = [] }: Slot): Entry => ({
    ...{
      name,
      start: timeOf(start),
      end: timeOf(end),
      resources: used.map((machine: number): string => machines[machine]),
    },
    ...(due !== undefined && end > due && { late: timeOf(end - due) }),
  });
  const lineOf = ({ name, start, end, resources, late }: Entry): string =>
    `${start} to ${end}: ${name}${resources.length > 0 ? ` on ${resources.join(' + ')}` : ''}${late === undefined ? '' : `, ${late} late`}`;
  const problem = workshopProblem(sheet, {
    title: `${tasks.length} tasks`,
    timeOf,
    barOf: ({ task }: Slot): Pick<Bar, 'caption' | 'due'> => ({
      caption: task.name,
      due: task.due,
    }),
    describe: ({ slots }: Schedule): string =>
      slots
        .toSorted((a: Slot, b: Slot): number => a.start - b.start)
        .map(entryOf)
        .map(lineOf)
        .join('\n'),
    toJson: ({ slots }: Schedule): object => ({ tasks: slots.map(entryOf) }),
  });
  return { ...problem, ...scaledBy(inUnits), notes, warnings };
}
