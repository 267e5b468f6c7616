/** Loads crates into the cheapest choice of containers. Crates may be turned, but some not tipped. */
import { Box, type Constraint, type IntVar, Model, Solver, or, scalarProduct } from 'tutti-cp';

const [LENGTH, WIDTH, HEIGHT] = [0, 1, 2];
const CONTAINERS = [
  { name: 'large', sizes: [12, 6, 6], cost: 9 },
  { name: 'medium', sizes: [8, 6, 5], cost: 6 },
  { name: 'small', sizes: [6, 5, 4], cost: 4 },
];
const CRATES = [
  { name: 'generator', sizes: [6, 5, 4], upright: true },
  { name: 'lathe', sizes: [3, 7, 4], upright: true },
  { name: 'pump', sizes: [4, 3, 5], upright: true },
  { name: 'pipes', sizes: [2, 2, 11], upright: false },
  { name: 'panels', sizes: [5, 1, 6], upright: false },
  { name: 'cable', sizes: [4, 4, 2], upright: false },
  { name: 'tools', sizes: [3, 3, 4], upright: false },
  { name: 'valves', sizes: [2, 5, 3], upright: false },
  { name: 'filters', sizes: [2, 3, 4], upright: false },
  { name: 'glass', sizes: [4, 2, 2], upright: true },
];
/** The containers stand in a row, this far apart, so that no place is in two of them. */
const PITCH = 20;

const model = new Model();
const containers = CONTAINERS.map(
  ({ sizes }: { sizes: number[] }, i: number): Box => new Box([i * PITCH, 0, 0], sizes),
);
const crates = CRATES.map(({ sizes, upright }: (typeof CRATES)[number]): Box<IntVar> => {
  const origins = model.intVars(3, 0, CONTAINERS.length * PITCH);
  return Box.rotatable(origins, sizes, upright ? [LENGTH, WIDTH] : [LENGTH, WIDTH, HEIGHT]);
});
const choices = model.intVars(crates.length, 0, containers.length - 1, 'container');
model.add(
  crates.map((crate: Box, i: number): Constraint => crate.liesInOneOf(containers, choices[i])),
);

const [generator, glass] = [crates[0], crates[crates.length - 1]];
const solver = new Solver(model);
for (const container of containers) {
  model.add(container.getNotOverlapConstraint());
  solver.setFilterLevel(container.getNotOverlapConstraint(), 'medium');
  // If the two travel together, the glass lies higher than the generator's top.
  model.add(container.precedenceInDimension(generator, glass, HEIGHT));
}

const isUsed = containers.map((container: Box): Constraint =>
  or(crates.map((crate: Box): Constraint => container.contains(crate))),
);
model.minimize(
  scalarProduct(
    CONTAINERS.map(({ cost }: { cost: number }): number => cost),
    isUsed,
  ),
);

const { status, solution } = solver.solve({ timeLimitSeconds: 30 });
console.log(`${status}: cost ${solution?.objective}`);
for (const [i, crate] of crates.entries()) {
  if (solution === undefined) break;
  const choice = solution.value(choices[i]);
  const axes = [LENGTH, WIDTH, HEIGHT];
  const sizes = axes.map((axis: number): number => solution.value(crate.getSize(axis)));
  const corner = axes.map((axis: number): number =>
    solution.value(crate.getOrigin(axis).minus(containers[choice].getOrigin(axis))),
  );
  console.log(
    `  ${CRATES[i].name}: ${sizes.join(' x ')} at (${corner.join(', ')}) in the ${CONTAINERS[choice].name} one`,
  );
}
