import { Box, Model } from '@tutti-cp/concert';
import { geometry } from '@tutti-cp/constraints-geometry';
import { scheduling } from '@tutti-cp/constraints-scheduling';
import { type FilterLevel, Random, Solver } from '@tutti-cp/solver';
import { runSuite } from '@tutti-cp/tools/benchmark';

type Sizes = readonly number[];

const SQUARES = [50, 42, 37, 35, 33, 29, 27, 25, 24, 19, 18, 17, 16, 15, 11, 9, 8, 7, 6, 4, 2];

/** The task of modelling and packing boxes into a cube, with no search given. */
function packing(
  side: number,
  boxes: readonly Sizes[],
  level: FilterLevel,
  turns: boolean = false,
): () => void {
  return (): void => {
    const model = new Model();
    const container = new Box(
      boxes[0].map((): number => 0),
      boxes[0].map((): number => side),
    );
    for (const sizes of boxes) {
      const origins = model.intVars(sizes.length, 0, side);
      model.add(
        container.contains(turns ? Box.rotatable(origins, sizes) : new Box(origins, sizes)),
      );
    }
    const notOverlap = container.getNotOverlapConstraint();
    const solver = new Solver(model.add(notOverlap), { plugins: [geometry, scheduling] });
    const { status } = solver.setFilterLevel(notOverlap, level).solve();
    if (status !== 'feasible') throw new Error(`expected a packing, but got ${status}`);
  };
}

function randomBoxes(count: number, dimensions: number): Sizes[] {
  const random = new Random(1);
  const length = (): number => 1 + random.below(30);
  return Array.from({ length: count }, (): Sizes => Array.from({ length: dimensions }, length));
}

const squares = SQUARES.map((side: number): Sizes => [side, side]);
// Each container has about twice the volume of its boxes.
await runSuite('constraints-geometry', {
  '21 squares in the square of 112, basic': packing(112, squares, 'basic'),
  '21 squares in the square of 112, medium': packing(112, squares, 'medium'),
  '500 rectangles, basic': packing(490, randomBoxes(500, 2), 'basic'),
  '500 rectangles, medium': packing(490, randomBoxes(500, 2), 'medium'),
  '500 cuboids, basic': packing(155, randomBoxes(500, 3), 'basic'),
  '500 cuboids that turn, medium': packing(155, randomBoxes(500, 3), 'medium', true),
});
console.log(`Peak memory: ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MiB\n`);
