import { Model, allDifferent, scalarProduct, sum } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';

export function queens(size) {
  const model = new Model();
  const rows = model.intVars(size, 0, size - 1, 'row');
  const shifted = (sign) => allDifferent(rows.map((row, i) => row.plus(sign * i)));
  model.add(shifted(0), shifted(1), shifted(-1));
  return { model, rows, cost: sum(rows.map((row, i) => row.times(i * i))) };
}

/** One more pigeon than holes, stated pair by pair: infeasible, and hard to prove so. */
export function pigeons(holes) {
  const model = new Model();
  const x = model.intVars(holes + 1, 1, holes);
  x.forEach((a, i) => x.slice(0, i).forEach((b) => model.add(a.ne(b))));
  return { model, x };
}

/** Up to some hundreds of solutions, or none. */
export function randomModel(seed) {
  const random = new Random(seed);
  const model = new Model();
  const x = model.intVars(5, -1, 2, 'x');
  const pick = () => x[random.below(x.length)];
  const terms = (length) =>
    scalarProduct(
      Array.from({ length }, () => random.below(9) - 4),
      Array.from({ length }, pick),
    );
  const comparison = () => terms(3)[['le', 'ge', 'ne'][random.below(3)]](random.below(5) - 2);
  for (let i = 0; i < 5; i++) {
    model.add(random.below(2) ? comparison() : comparison().or(pick().times(pick()).eq(pick())));
  }
  return { model, x, random, terms };
}

export const keys = (solutions, over?) =>
  [...solutions].map((each) => (over ? each.values(over) : each.toArray()).join()).sort();

export async function collect(solutions) {
  const all = [];
  for await (const solution of solutions) all.push(solution);
  return all;
}

export const silent = { write() {} };

/**
 * A transport in which each worker dies, while `fate.deaths` last, just before a report for which
 * `fate.strikes` is true. It also counts what it carries.
 */
export function mortal(transport) {
  const fate = {
    deaths: 0,
    died: 0,
    parts: 0,
    clauses: 0,
    problems: 0,
    strikes: (_report) => false,
  };
  const start = async (listener) => {
    const link = await transport.start({
      onLoss: listener.onLoss,
      onReport(report) {
        if (report.type === 'work' && fate.deaths > 0 && fate.strikes(report)) {
          fate.deaths--;
          fate.died++;
          link.close();
          return listener.onLoss(new Error('killed'));
        }
        fate.parts += report.parts?.length ?? 0;
        listener.onReport(report);
      },
    });
    const send = (order) => {
      fate.clauses += order.clauses?.length ?? 0;
      fate.problems += order.problem ? 1 : 0;
      link.send(order);
    };
    return { send, close: link.close };
  };
  return { transport: { start }, fate };
}
