/** Cuts whole boards into 200 pieces, and sees how many boards `--fewest` needs for them in 10 s. */
import { Random, Solver } from '@tutti-cp/all';
import { readProblem } from '@tutti-cp/problems';

const BOARD = [2440, 1220];
const [PIECES, SECONDS, SEEDS] = [200, 10, 3];

/** Each cut goes across the longer side of a piece, and large pieces are cut more often. */
function cuttingList(boards: number, random: Random): string {
  const pieces = new Array<number[]>(boards).fill(BOARD);
  const area = (i: number): number => pieces[i][0] * pieces[i][1];
  while (pieces.length < PIECES) {
    const drawn = [0, 1, 2].map((): number => random.below(pieces.length));
    const i = drawn.reduce((a: number, b: number): number => (area(b) > area(a) ? b : a));
    const axis = pieces[i][0] >= pieces[i][1] ? 0 : 1;
    const side = pieces[i][axis];
    const cut = Math.round(side * (0.25 + random.fraction() / 2));
    pieces.splice(i, 1, pieces[i].with(axis, cut), pieces[i].with(axis, side - cut));
  }
  return ['length,width', ...random.shuffle(pieces)].join('\n');
}

for (const boards of [5, 10, 20, 40]) {
  for (const rotate of [undefined, true]) {
    const results: string[] = [];
    for (let seed = 1; seed <= SEEDS; seed++) {
      const bytes = new TextEncoder().encode(cuttingList(boards, new Random(seed)));
      const start = performance.now();
      const seconds = (): number => (performance.now() - start) / 1000;
      const container = `length=${BOARD[0]},width=${BOARD[1]}`;
      const { model, hint } = await readProblem('list.csv', bytes, {
        container,
        rotate,
        fewest: true,
        timeLimit: SECONDS,
      });
      const { objective } = new Solver(model).solve({
        hint,
        timeLimitSeconds: Math.max(0.1, SECONDS - seconds()),
        absoluteGap: 1,
      });
      results.push(`${objective} in ${seconds().toFixed(1)} s`);
    }
    console.log(`${boards} boards${rotate ? ', turned' : ''}: ${results.join(', ')}`);
  }
}
