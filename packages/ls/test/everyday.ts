/** Small random instances of everyday problems, written as a user would. */
import * as cp from '@tutti-cp/concert';
import { range } from './models.js';

const { element, sum, max, scalarProduct } = cp;
const numbers = (random, count, least, most) =>
  range(count).map(() => least + random.below(most - least + 1));
const matrix = (random, rows, columns, least, most) =>
  range(rows).map(() => numbers(random, columns, least, most));

/** Vans with time windows. `link` says how a start follows from the one before. */
function vans(model, random, size, link) {
  const k = 3;
  const nodes = range(k + size);
  const d = matrix(random, k + size, k + size, 1, 9);
  const next = model.intVars(k + size, 0, k + size - 1);
  const demands = nodes.map((i) => (i < k ? 0 : 1 + random.below(3)));
  const loads = random.below(2) === 0 ? model.intVars(k + size, 0, 3 * size) : undefined;
  model.add(cp.routes(next, { capacities: [size, size + 1, size + 2], demands, loads }));
  const start = nodes.map((i) => {
    const opens = random.below(3 * size);
    return i < k ? 0 : model.intVar(opens, opens + 3 * size);
  });
  const deadline = nodes.map((i) => (i < k ? 9 * size : start[i]));
  const leg = nodes.map((i) => element(d[i], next[i]));
  link({ k, nodes, d, next, start, deadline, leg });
  model.minimize(sum(leg));
}

function tasksOnMachines(model, random, size, isShared) {
  const machines = range(3).map(() => []);
  const jobs = range(size >> 1).map(() =>
    range(2).map(() => {
      const main = cp.intervalVar(model, { start: [0, 9 * size], duration: [1, 5] });
      const options = machines.map((machine) => {
        const duration = 1 + random.below(5);
        const option = isShared
          ? new cp.Interval(main.start, duration, model.boolVar())
          : cp.intervalVar(model, { start: [0, 9 * size], duration, optional: true });
        machine.push(option);
        return option;
      });
      model.add(cp.alternative(main, options));
      return main;
    }),
  );
  model.add(jobs.map(([first, second]) => first.endsBeforeStart(second)));
  model.add(machines.map((tasks) => cp.noOverlap(tasks)));
  model.minimize(max(jobs.map(([, last]) => last.end)));
}

export const EVERYDAY = {
  'time windows': (model, random, size) =>
    vans(model, random, size, ({ nodes, next, start, deadline, leg }) =>
      model.add(nodes.map((i) => leg[i].plus(start[i]).le(element(deadline, next[i])))),
    ),
  'time windows, by arcs': (model, random, size) =>
    vans(model, random, size, ({ nodes, d, next, start, deadline }) => {
      for (const i of nodes)
        for (const j of nodes)
          if (i !== j) model.add(next[i].eq(j).implies(sum([start[i], d[i][j]]).le(deadline[j])));
    }),
  'time windows, by predecessors': (model, random, size) =>
    vans(model, random, size, ({ k, nodes, d, next, start }) => {
      const previous = model.intVars(nodes.length, 0, nodes.length - 1);
      model.add(cp.inverse(next, previous));
      for (const j of nodes.slice(k)) {
        const travel = element(
          d.map((row) => row[j]),
          previous[j],
        );
        model.add(start[j].ge(element(start, previous[j]).plus(travel)));
      }
    }),
  'time windows, with names for all parts': (model, random, size) =>
    vans(model, random, size, ({ nodes, next, start, deadline, leg }) => {
      for (const i of nodes) {
        const [due, length] = [model.intVar(0, 9 * size), model.intVar(0, 9)];
        model.add(element(deadline, next[i]).eq(due), leg[i].eq(length));
        model.add(length.plus(start[i]).le(due));
      }
    }),
  'pickups and deliveries': (model, random, size) =>
    vans(model, random, size, ({ k, nodes, next, start, deadline, leg }) => {
      const van = nodes.map((i) => (i < k ? i : model.intVar(0, k - 1)));
      for (const i of nodes) {
        model.add(leg[i].plus(start[i]).le(element(deadline, next[i])));
        model.add(next[i].lt(k).or(element(van, next[i]).eq(van[i])));
        if (i > k && (i - k) % 4 === 1) model.add(van[i].eq(van[i - 1]), start[i - 1].le(start[i]));
      }
    }),
  prizes(model, random, size) {
    const next = model.intVars(size, 0, size - 1);
    const d = matrix(random, size, size, 1, 9);
    const length = sum(next.map((to, i) => element(d[i].with(i, 0), to)));
    const visits = next.map((to, i) => to.ne(i));
    model.add(cp.subCircuit(next), length.le(2 * size), visits[0], visits[1].implies(visits[2]));
    model.maximize(scalarProduct(numbers(random, size, 1, 9), visits));
  },
  'flexible shop': (model, random, size) => tasksOnMachines(model, random, size, true),
  'flexible shop, with a start for each option': (model, random, size) =>
    tasksOnMachines(model, random, size, false),
  project(model, random, size) {
    const tasks = range(size).map(() =>
      cp.intervalVar(model, { start: [random.below(3), 5 * size], duration: random.below(5) }),
    );
    const [crew, makespan] = [model.intVar(3, 6), model.intVar(0, 6 * size)];
    const holiday = { start: 4, duration: 2 };
    model.add(cp.cumulative([...tasks, holiday], [...numbers(random, size, 0, 4), 2], crew));
    model.add(cp.cumulative(tasks, numbers(random, size, 0, 3), 4));
    for (const i of range(size).slice(2))
      model.add(tasks[random.below(i)].endsBeforeStart(tasks[i]));
    model.add(tasks[1].startsBeforeStart(tasks[0], -size), tasks[0].start.ne(3));
    model.add(tasks.map(({ end }) => end.le(makespan)));
    model.minimize(makespan.plus(crew.times(2)));
  },
  'set-ups and due dates'(model, random, size) {
    const tasks = range(size).map(() =>
      cp.intervalVar(model, {
        start: [0, 12 * size],
        duration: 1 + random.below(5),
        optional: true,
      }),
    );
    model.add(cp.noOverlap(tasks, { setups: matrix(random, size, size, 0, 6) }));
    const delays = tasks.map(({ end, presence }) => {
      const delay = model.intVar(0, 13 * size);
      model.add(presence.implies(delay.ge(end.minus(random.below(3 * size)))));
      return delay.plus(presence.not().times(20));
    });
    model.minimize(sum(delays));
  },
  positions(model, random, size) {
    const job = model.intVars(size, 0, size);
    const end = model.intVars(size, 0, 9 * size);
    const [times, weights] = matrix(random, 2, size + 1, 1, 9);
    model.add(cp.allDifferent(job));
    model.add(job.map((j, i) => end[i].eq(element(times, j).plus(end[i - 1] ?? 0))));
    model.minimize(sum(job.map((j, i) => element(weights, j).times(end[i]))));
  },
  assignment(model, random, size) {
    const x = range(size).map(() => model.boolVars(3));
    model.add(x.map((row) => sum(row).eq(1)));
    for (const agent of range(3)) {
      const uses = x.map((row) => row[agent]);
      model.add(scalarProduct(numbers(random, size, 1, 9), uses).le(2 * size));
    }
    model.minimize(scalarProduct(numbers(random, 3 * size, 1, 9), x.flat()));
  },
  sites(model, random, size) {
    const open = model.boolVars(4);
    const site = model.intVars(size, 0, 3);
    model.add(site.map((each) => element(open, each).eq(1)));
    const trips = site.map((each) => element(numbers(random, 4, 1, 9), each));
    model.minimize(scalarProduct(numbers(random, 4, 5, 15), open).plus(sum(trips)));
  },
  medians(model, random, size) {
    const open = model.boolVars(5);
    const site = model.intVars(size, 0, 4);
    model.add(
      site.map((each) => element(open, each).eq(1)),
      sum(open).eq(2),
    );
    model.minimize(sum(site.map((each) => element(numbers(random, 5, 1, 9), each))));
  },
  'sites, by Booleans'(model, random, size) {
    const open = model.boolVars(4);
    const x = range(size).map(() => model.boolVars(4));
    for (const row of x) model.add(sum(row).eq(1), ...row.map((b, s) => b.implies(open[s])));
    model.minimize(scalarProduct(numbers(random, 4 + 4 * size, 1, 9), [...open, ...x.flat()]));
  },
  roster(model, random, size) {
    const works = range(3).map(() => model.boolVars(size));
    const x = works.map((row) => row.map(() => model.boolVars(2)));
    for (const [nurse, row] of works.entries()) {
      model.add(row.map((w, day) => sum(x[nurse][day]).eq(w)));
      model.add(row[random.below(size)].not(), sum(row).le(size - 2));
      model.add(row.slice(1).map((_, day) => x[nurse][day][1].implies(x[nurse][day + 1][0].not())));
    }
    const gaps = range(2 * size).flatMap((slot) => {
      const [short, extra] = model.intVars(2, 0, 3);
      const staff = sum(x.map((row) => row[slot >> 1][slot & 1]));
      model.add(
        staff
          .plus(short)
          .minus(extra)
          .eq(1 + random.below(2)),
      );
      return [short.times(5), extra];
    });
    model.minimize(sum(gaps));
  },
  bins(model, random, size) {
    const loads = model.intVars(4, 0, 2 * size);
    model.add(cp.binPacking(model.intVars(size, 0, 3), numbers(random, size, 1, 6), loads));
    model.minimize(sum(loads.map((load) => load.gt(0))));
  },
  boxes(model, random, size) {
    const room = new cp.Box([0, 0], [6, model.intVar(1, 3 * size)]);
    const boxes = range(size).map(
      () => new cp.Box([model.intVar(0, 5), model.intVar(0, 3 * size)], numbers(random, 2, 1, 3)),
    );
    model.add(boxes.map((box) => room.contains(box)));
    model.add(random.below(2) === 0 ? room.getNotOverlapConstraint() : cp.disjointBoxes(boxes));
    model.minimize(room.args.sizes[1]);
  },
  'half reifications'(model, random, size) {
    const starts = model.intVars(size, 0, 3 * size);
    for (const [i, a] of starts.entries()) {
      for (const b of starts.slice(0, i)) {
        const [first, second] = model.boolVars(2);
        model.add(
          first.or(second),
          first.implies(a.plus(2).le(b)),
          second.implies(b.plus(2).le(a)),
        );
      }
    }
    model.minimize(scalarProduct(numbers(random, size, 1, 9), starts));
  },
};
