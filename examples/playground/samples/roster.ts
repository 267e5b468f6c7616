// Two weeks on a ward: hard rules, and wishes that have a price.
import { type Constraint, type IntVar, Model, type Solution } from 'tutti-cp';
import { count, minimizeScore, runLengths, scoreOf, soft } from 'tutti-cp';
import { type Bar, dice, drawBars, solve } from '../worker/page.js';

const [OFF, DAY, NIGHT, DAYS] = [0, 1, 2, 14];
const NAMES = ['Ann', 'Bo', 'Cy', 'Dee', 'Eli', 'Flo', 'Gus'];
const roll = dice(3);
const model = new Model();
const rules = [];
const byDay: IntVar[][] = [];

for (const group of NAMES) {
  const shifts = model.intVars(DAYS, OFF, NIGHT, group);
  const works: Constraint[] = [];
  for (const [day, shift] of shifts.entries()) {
    (byDay[day] ??= []).push(shift);
    works.push(shift.ne(OFF));
    if (day > 0) model.add(shifts[day - 1].eq(NIGHT).implies(shift.ne(DAY)));
    if (roll(1, 3) === 1)
      rules.push(soft(shift.eq(OFF), { name: 'day off', group, weight: 2 }));
  }
  model.add(runLengths(works, { min: 2, max: 4, openEnds: true }));
  const nights = count(shifts, NIGHT).le(3);
  rules.push(
    soft(nights, { name: 'nights', group, weight: 1.5, perUnit: true }),
  );
}
for (const [day, shifts] of byDay.entries()) {
  const cover = { name: 'cover', group: `day ${day + 1}`, weight: 10 };
  rules.push(soft(count(shifts, DAY).ge(3), cover));
  rules.push(soft(count(shifts, NIGHT).ge(2), cover));
}
minimizeScore(model, rules);

function describe(solution: Solution): string {
  const { rules, broken } = scoreOf(solution);
  let text = '';
  for (const { name, cost } of rules) text += `${name} costs ${cost}\n`;
  for (const { name, group } of broken) text += `\ngiven up: ${name}, ${group}`;
  return text;
}

function picture(solution: Solution): string {
  const bars: Bar[] = [];
  for (const [start, shifts] of byDay.entries()) {
    for (const [person, kind] of solution.values(shifts).entries()) {
      const label = kind === DAY ? 'day' : 'night';
      if (kind !== OFF)
        bars.push({ row: NAMES[person], start, end: start + 1, label, kind });
    }
  }
  return drawBars(bars);
}

await solve({ model, describe, picture }, 20);
