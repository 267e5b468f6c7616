/** Plain models of three families of files: assignment, facility location and rosters. */
import {
  type BoolVar,
  type Constraint,
  type IntExpr,
  Model,
  max,
  or,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';

function numbersOf(text: string): number[] {
  return text.trim().split(/\s+/).map(Number);
}

function range(count: number): number[] {
  return [...Array(count).keys()];
}

/** OR-Library's generalised assignment: each job goes to one agent, within the agents' capacities. */
function assignment(text: string): Model {
  const [agents, jobs, ...data] = numbersOf(text);
  const model = new Model();
  const takes = range(agents).map((): BoolVar[] => model.boolVars(jobs));
  for (const job of range(jobs))
    model.add(sum(takes.map((row: BoolVar[]): BoolVar => row[job])).eq(1));
  for (const [agent, row] of takes.entries()) {
    const uses = data.slice((agents + agent) * jobs, (agents + agent + 1) * jobs);
    model.add(scalarProduct(uses, row).le(data[2 * agents * jobs + agent]));
  }
  return model.minimize(scalarProduct(data.slice(0, agents * jobs), takes.flat()));
}

/** OR-Library's warehouse location without the capacities, in whole units of cost. */
function location(text: string): Model {
  const [sites, customers, ...data] = numbersOf(text).map(Math.round);
  const model = new Model();
  const isOpen = model.boolVars(sites);
  const costs = [
    scalarProduct(
      range(sites).map((site: number): number => data[2 * site + 1]),
      isOpen,
    ),
  ];
  for (const customer of range(customers)) {
    const serves = model.boolVars(sites);
    const start = 2 * sites + customer * (sites + 1) + 1;
    model.add(sum(serves).eq(1));
    model.add(serves.map((each: BoolVar, site: number): Constraint => each.implies(isOpen[site])));
    costs.push(scalarProduct(data.slice(start, start + sites), serves));
  }
  return model.minimize(sum(costs));
}

/** The rows of each section of a roster, split at commas. */
function sectionsOf(text: string): Record<string, string[][]> {
  const sections: Record<string, string[][]> = {};
  for (const part of text.split('SECTION_').slice(1)) {
    const [name, ...lines] = part.split('\n').map((line: string): string => line.trim());
    sections[name] = lines
      .filter((line: string): boolean => /^[^#]/.test(line))
      .map((line: string): string[] => line.split(','));
  }
  return sections;
}

/** No run of the literals is shorter than `least`, unless it touches an end. */
function longRuns(literals: readonly Constraint[], least: number): Constraint[] {
  const clauses: Constraint[] = [];
  for (let length = 1; length < least; length++) {
    for (let start = 1; start + length < literals.length; start++) {
      const breaks = literals
        .slice(start, start + length)
        .map((each: Constraint): Constraint => each.not());
      clauses.push(or([literals[start - 1], ...breaks, literals[start + length]]));
    }
  }
  return clauses;
}

/** The nurse rosters of Curtois and Qu (2014). */
function roster(text: string): Model {
  const { HORIZON, SHIFTS, STAFF, DAYS_OFF, SHIFT_ON_REQUESTS, SHIFT_OFF_REQUESTS, COVER } =
    sectionsOf(text);
  const model = new Model();
  const days = range(Number(HORIZON[0][0]));
  const duties = new Map<string, BoolVar>();
  const on = (nurse: string, day: number | string, shift: string): BoolVar => {
    const key = `${nurse} ${day} ${shift}`;
    return duties.get(key) ?? (duties.set(key, model.boolVar()).get(key) as BoolVar);
  };
  for (const [nurse, quotas, ...limits] of STAFF) {
    const [mostMinutes, leastMinutes, longestRun, shortestRun, shortestRest, weekends] =
      limits.map(Number);
    const works = model.boolVars(days.length);
    const rests = works.map((each: BoolVar): Constraint => each.not());
    const countOf = (shift: string): IntExpr =>
      sum(days.map((day: number): BoolVar => on(nurse, day, shift)));
    for (const day of days) {
      model.add(
        sum(SHIFTS.map(([shift]: string[]): BoolVar => on(nurse, day, shift))).eq(works[day]),
      );
      if (day >= longestRun) model.add(or(rests.slice(day - longestRun, day + 1)));
      for (const [shift, , banned] of day > 0 ? SHIFTS : []) {
        for (const next of banned.split('|').filter(Boolean)) {
          model.add(on(nurse, day - 1, shift).implies(on(nurse, day, next).not()));
        }
      }
    }
    const minutes = sum(
      SHIFTS.map(([shift, length]: string[]): IntExpr => countOf(shift).times(Number(length))),
    );
    model.add(minutes.ge(leastMinutes), minutes.le(mostMinutes));
    model.add(longRuns(works, shortestRun), longRuns(rests, shortestRest));
    for (const quota of quotas.split('|')) {
      const [shift, most] = quota.split('=');
      model.add(countOf(shift).le(Number(most)));
    }
    const saturdays = days.filter((day: number): boolean => day % 7 === 5);
    model.add(
      sum(saturdays.map((day: number): Constraint => works[day].or(works[day + 1]))).le(weekends),
    );
    for (const [who, ...off] of DAYS_OFF) {
      if (who === nurse) model.add(off.map((day: string): Constraint => rests[Number(day)]));
    }
  }
  const penalties: IntExpr[] = [];
  for (const [nurse, day, shift, weight] of SHIFT_ON_REQUESTS)
    penalties.push(on(nurse, day, shift).not().times(Number(weight)));
  for (const [nurse, day, shift, weight] of SHIFT_OFF_REQUESTS)
    penalties.push(on(nurse, day, shift).times(Number(weight)));
  for (const [day, shift, need, under, over] of COVER) {
    const excess = sum(STAFF.map(([nurse]: string[]): BoolVar => on(nurse, day, shift))).minus(
      Number(need),
    );
    penalties.push(
      max([excess.negate(), 0]).times(Number(under)),
      max([excess, 0]).times(Number(over)),
    );
  }
  return model.minimize(sum(penalties));
}

/** By the name of the folder that has the files. */
export const FAMILIES: Readonly<Record<string, (text: string) => Model>> = {
  gap: assignment,
  uflp: location,
  nrp: roster,
};
