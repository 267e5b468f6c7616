/** A roster by the file's own data. It has the index of a shift for each person and day, or -1. */
import type { Cover, Person, Request, Ward } from './roster-file.js';

export type Roster = readonly (readonly number[])[];

export function isBroken({ person, day, shift, isOn }: Request, roster: Roster): boolean {
  return (roster[person][day] === shift) !== isOn;
}

/** How many more are on the shift than are wanted. */
export function surplusOf({ day, shift, wanted }: Cover, roster: Roster): number {
  return roster.filter((row: readonly number[]): boolean => row[day] === shift).length - wanted;
}

export function faultOf(ward: Ward, roster: Roster, objective: number): string | undefined {
  for (const [i, person] of ward.staff.entries()) {
    const rule = brokenRuleOf(person, roster[i], ward);
    if (rule !== undefined) return `${person.id} breaks the rule on ${rule}`;
  }
  let cost = 0;
  for (const request of ward.requests) if (isBroken(request, roster)) cost += request.weight;
  for (const cover of ward.cover)
    cost += Math.max(
      cover.over * surplusOf(cover, roster),
      -cover.under * surplusOf(cover, roster),
    );
  return cost === objective ? undefined : `the roster costs ${cost}, and not ${objective}`;
}

function brokenRuleOf(
  person: Person,
  row: readonly number[],
  { shifts }: Ward,
): string | undefined {
  const [counts, weekends] = [shifts.map((): number => 0), new Set<number>()];
  let [minutes, run] = [0, 0];
  for (const [day, shift] of row.entries()) {
    const isWork = shift >= 0;
    run = day > 0 && row[day - 1] >= 0 === isWork ? run + 1 : 1;
    const endsWithin = day + 1 < row.length && row[day + 1] >= 0 !== isWork && run <= day;
    if (endsWithin && run < (isWork ? person.minRun : person.minRest))
      return isWork ? 'runs of work' : 'runs of rest';
    if (!isWork) continue;
    if (run > person.maxRun) return 'runs of work';
    if (person.daysOff.includes(day)) return 'days off';
    if (shifts[shift].barred.includes(row[day + 1])) return 'successions';
    if (++counts[shift] > person.maxShifts[shift]) return 'most shifts';
    if (day % 7 >= 5 && weekends.add(Math.floor(day / 7)).size > person.maxWeekends)
      return 'weekends';
    minutes += shifts[shift].minutes;
  }
  return minutes < person.minMinutes || minutes > person.maxMinutes ? 'minutes' : undefined;
}
