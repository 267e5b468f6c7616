// Vans serve 80 customers, each within a window of time.
import { Model, type Solution, type StopOptions, routing } from 'tutti-cp';
import { type Spot, dice, drawRoutes, solve } from '../worker/page.js';

const roll = dice(5);
const depot: Spot = [80, 50];
const stops: StopOptions[] = [];
for (let i = 1; i <= 80; i++) {
  const opens = roll(0, 3) * 120;
  stops.push({
    name: `Customer ${i}`,
    at: [roll(0, 160), roll(0, 100)],
    delivery: roll(1, 12),
    window: [opens, opens + 360],
    service: 10,
  });
}

const model = new Model();
const fleet = routing(model, {
  vehicles: [{ name: 'Van', count: 10, depot, capacity: 80 }],
  stops,
});
// Any constraint can speak of the routes. Try one of your own.
const [one, two] = fleet.stops;
model.add(one.vehicle.ne(two.vehicle));
model.minimize(fleet.cost);

function describe(solution: Solution): string {
  let text = '';
  for (const { vehicle, visits } of fleet.plan(solution).routes)
    for (const { stop, arrival } of visits)
      text += `${vehicle} reaches ${stop} at ${arrival}\n`;
  return text;
}

function picture(solution: Solution): string {
  const spots = new Map<unknown, unknown>();
  for (const { name, at } of stops) spots.set(name, at);
  const lines: Spot[][] = [];
  for (const { visits } of fleet.plan(solution).routes) {
    const line = [depot];
    for (const { stop } of visits) line.push(spots.get(stop) as Spot);
    lines.push([...line, depot]);
  }
  return drawRoutes(lines);
}

await solve({ model, describe, picture }, 20);
