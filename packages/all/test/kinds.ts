import * as cp from '@tutti-cp/all';

const { Box, kinds } = cp;

const room = () => new Box([0, 0], [4, 3]);
export const boxes = ([x, y, z, w]) => [new Box([x, y], [2, 1]), new Box([z, 1], [w.minus(1), 2])];
const tasks = ([x, y, z, w]) => [
  { start: x, duration: 2 },
  { start: y, duration: w },
  { start: z, duration: 1, presence: w.ne(2) },
];

/** For each kind, a constraint that has it, on four variables from 0 to 3. */
export const CASES = {
  abs: ([x, y, z]) => kinds.abs.create({ term: x.minus(y) }).eq(z),
  conditional: ([x, y, z, w]) => cp.conditional(x.le(1), y, z.div(w)).eq(2),
  count: ([x, y, z, w]) => cp.count([x, y, z], w).eq(2),
  div: ([x, y, z]) => x.plus(3).div(y.minus(1)).eq(z),
  element: ([x, y, z, w]) => cp.element([y, 2, z], x).eq(w),
  linear: (xs) => cp.scalarProduct([2, -3, 1, 1], xs).eq(1),
  max: ([x, y, z, w]) => cp.max([x, y, z]).eq(w.minus(1)),
  min: ([x, y, z, w]) => cp.min([x, y, z]).eq(w.plus(1)),
  mod: ([x, y, z]) => x.minus(5).mod(y).eq(z.minus(2)),
  pow: ([x, y, z]) => kinds.pow.create({ left: x.minus(2), right: y }).eq(z.minus(1)),
  times: ([x, y, z, w]) => x.times(y.minus(1)).eq(z.plus(w)),
  and: ([x, y, z]) => cp.and([x.lt(y), y.ne(z)]),
  compare: ([x, y]) => x.gt(y),
  iff: ([x, y, z]) => x.lt(y).iff(z.eq(2)),
  member: ([x, y]) => x.plus(y).in([1, 4, 5]),
  not: ([x, y]) => kinds.not.create({ operand: x.eq(y) }),
  or: ([x, y, z]) => cp.or([x.gt(y), z.eq(2)]),
  xor: ([x, y, z]) => cp.xor([x.lt(y), y.lt(z), z.eq(1)]),
  allDifferent: (xs) => cp.allDifferent(xs),
  binPacking: ([x, y, z, w]) => cp.binPacking([x, y], [1, 2], [z, w]),
  cardinality: ([x, y, z, w]) => cp.cardinality([x, y, z], [1, 2], [w, 1]),
  lexicographic: ([x, y, z, w]) => cp.lexLess([x, y], [z, w]),
  regular: (xs) => {
    const transitions = [0, 1, 2].flatMap((from) =>
      [1, 2].map((by) => [from, by, (from + by) % 3]),
    );
    return cp.regular(xs, { start: 0, accepting: [0], transitions });
  },
  table: ([x, y, z]) =>
    cp.table(
      [x, y, z],
      [0, 1, 3].map((first) => [first, 3 - first, 2]),
    ),
  circuit: (xs) => cp.circuit(xs),
  subCircuit: (xs) => cp.subCircuit(xs),
  inverse: ([x, y, z, w]) => cp.inverse([x, y], [z, w]),
  routes: (xs) => cp.routes(xs, { capacities: [2, 3], demands: [0, 0, 1, 2] }),
  fleet([x, y, z, w]) {
    const travel = {
      matrix: [
        [0, 1],
        [1, 0],
      ],
      metric: 'euclidean',
      scale: 1,
      rounding: 'up',
    };
    const time = {
      windows: [[[0, 0]], undefined, [[1, 3]]],
      limits: [[0, 9]],
      travels: [0],
      rate: 1,
    };
    const dimensions = [{ ...time, levels: [0, w, 2, 5], amounts: [0, 1], waits: true }];
    const shape = { places: [0, 1, 1, 0], coordinates: [], travels: [travel], pairs: [] };
    return kinds.fleet.create({ ...shape, next: [x, y, z], vehicles: [0, 0], dimensions });
  },
  cumulative: (xs) => cp.cumulative(tasks(xs), [2, 1, 2], 2),
  noOverlap: (xs) => cp.noOverlap(tasks(xs)),
  calendar: (xs) => cp.calendar(tasks(xs), { closed: [[3, 4]], breaks: [[2, 3]], work: [2, 2, 1] }),
  reservoir: ([x, y, z, w]) =>
    cp.reservoir(
      [
        { at: x, amount: 2 },
        { at: y, amount: -1 },
        { at: z, amount: -2, presence: w.ne(2) },
      ],
      { max: 1 },
    ),
  sequence([x, y, z, w]) {
    const members = [{ start: x, duration: 1, presence: w.eq(0) }];
    const changes = { types: [0], setups: [[1]], costs: [[2]], initial: 0 };
    return kinds.sequence.create({
      ...changes,
      tasks: members,
      next: [w.eq(0), w.ne(0)],
      positions: [y.minus(1)],
      cost: z,
    });
  },
  box: (xs) => boxes(xs)[1],
  boxContains: (xs) => room().contains(boxes(xs)[1]),
  disjointBoxes: (xs) => cp.disjointBoxes(boxes(xs)),
  boxesInDimension: (xs) => room().precedenceInDimension(...boxes(xs), 0),
  boxNotOverlap(xs) {
    const container = room();
    xs[0].model.add(boxes(xs).map((box) => container.contains(box)));
    return container.getNotOverlapConstraint();
  },
};

export const CONTEXTS = {
  plain: (constraint) => constraint,
  negated: (constraint) => constraint.not(),
  implied: (constraint, flag) => flag.implies(constraint),
  reified: (constraint, flag) => flag.iff(constraint),
};
