/** Rosters a ward for a week. Then a request for leave makes that impossible, and the solver says why. */
import {
  type Constraint,
  type IntExpr,
  type IntVar,
  Model,
  Solver,
  and,
  count,
  max,
  sum,
} from 'tutti-cp';

const DAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const SHIFTS = ['-', 'day', 'night'];
const [OFF, DAY, NIGHT] = SHIFTS.keys();
const STAFF = [
  { name: 'Ada', isSenior: true, leave: [] },
  { name: 'Ben', isSenior: true, leave: ['Fri'] },
  { name: 'Cleo', isSenior: true, leave: ['Mon'] },
  { name: 'Dev', isSenior: false, leave: ['Sat', 'Sun'] },
  { name: 'Eve', isSenior: false, leave: [] },
  { name: 'Finn', isSenior: false, leave: ['Tue'] },
];
type Person = (typeof STAFF)[number];

const model = new Model();
const weeks = STAFF.map(({ name }: Person): IntVar[] =>
  model.intVars(DAYS.length, OFF, NIGHT, name),
);

/** A conflict is told in the names of its constraints, so each rule says what it is for. */
function rule(name: string, constraint: Constraint): void {
  model.add(constraint.setName(name));
}

function grantLeave(name: string, day: string): void {
  const week = weeks[STAFF.findIndex((person: Person): boolean => person.name === name)];
  rule(`${name} has leave on ${day}`, week[DAYS.indexOf(day)].eq(OFF));
}

for (const [i, day] of DAYS.entries()) {
  const everyone = weeks.map((week: IntVar[]): IntVar => week[i]);
  const seniors = everyone.filter((_: IntVar, person: number): boolean => STAFF[person].isSenior);
  rule(`${day} needs two by day`, count(everyone, DAY).ge(2));
  rule(`${day} needs a senior by day`, count(seniors, DAY).ge(1));
  rule(`${day} needs a senior at night`, count(seniors, NIGHT).ge(1));
}

for (const [person, { name, leave }] of STAFF.entries()) {
  const week = weeks[person];
  const rests = week
    .slice(1)
    .map((next: IntVar, i: number): Constraint => week[i].eq(NIGHT).implies(next.ne(DAY)));
  rule(`${name} has no day shift right after a night`, and(rests));
  rule(`${name} has two days off`, count(week, OFF).ge(2));
  rule(`${name} works at least three shifts`, count(week, OFF).le(DAYS.length - 3));
  for (const day of leave) grantLeave(name, day);
}

const nights = weeks.map((week: IntVar[]): IntExpr => count(week, NIGHT));
const daysOff = weeks.map((week: IntVar[]): IntExpr => count(week, OFF));
model.minimize(max(nights)).thenMaximize(sum(daysOff));

const solver = new Solver(model);
const { status, solution } = solver.solve();
console.log(`${status}: nobody has more than ${solution?.objective} nights`);
const printRow = (cells: string[]): void =>
  console.log(
    cells
      .map((cell: string): string => cell.padEnd(7))
      .join('')
      .trimEnd(),
  );
printRow(['', ...DAYS]);
for (const [person, { name }] of STAFF.entries()) {
  const shifts = solution?.values(weeks[person]) ?? [];
  printRow([name, ...shifts.map((shift: number): string => SHIFTS[shift])]);
}

grantLeave('Ada', 'Fri');
console.log(`With leave for Ada on Fri: ${solver.solve().status}, because`);
for (const name of solver.findConflict().names) console.log(`  ${name}`);
