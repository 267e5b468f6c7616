/** Counts the placements of queens with the same propagation and search as Gecode is given. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type IntExpr, Model, allDifferent } from '@tutti-cp/concert';
import { Solver, generate } from '@tutti-cp/solver';
import { formatTable, measureProcess } from '@tutti-cp/tools/benchmark';

const SIZE = 12;

function runTutti(label: string): string[] {
  const started = performance.now();
  const model = new Model();
  const rows = model.intVars(SIZE, 0, SIZE - 1);
  for (const slope of [0, 1, -1]) {
    model.add(allDifferent(rows.map((row: IntExpr, i: number): IntExpr => row.plus(slope * i))));
  }
  const solver = new Solver(model).setDefaultFilterLevel('allDifferent', 'low');
  const goal = generate(rows, { chooseVariable: 'smallestDomain' });
  const solutions = solver.solutions({ goal, learning: false });
  let step = solutions.next();
  while (!step.done) step = solutions.next();
  const { solutions: count, failures } = step.value.statistics;
  return [label, `${count}`, `${failures}`, ((performance.now() - started) / 1000).toFixed(3)];
}

async function runGecode(program: string): Promise<string[]> {
  const indices = Array.from({ length: SIZE }, (_: unknown, i: number): number => i);
  const rows = `[${indices.map((i: number): string => `q${i}`).join()}]`;
  const folder = mkdtempSync(join(tmpdir(), 'tutti-queens-'));
  const lines = [
    ...indices.map((i: number): string => `var 0..${SIZE - 1}: q${i};`),
    ...[0, 1, -1].map((slope: number): string => {
      const offsets = indices.map((i: number): number => slope * i);
      return `constraint all_different_offset([${offsets.join()}], ${rows}) :: val;`;
    }),
    `solve :: int_search(${rows}, first_fail, indomain_min, complete) satisfy;`,
  ];
  writeFileSync(join(folder, 'queens.fzn'), lines.join('\n'));
  const { stdout, stderr } = await measureProcess(
    [program, '-a', '-s', join(folder, 'queens.fzn')],
    60,
  );
  rmSync(folder, { recursive: true });
  const figure = (name: string): number => {
    const found = new RegExp(`mzn-stat: ${name}=(\\S+)`).exec(stdout);
    if (found === null) throw new Error(`${program} gave no ${name}: ${stderr}`);
    return Number(found[1]);
  };
  return [
    'Gecode',
    `${figure('solutions')}`,
    `${figure('failures')}`,
    figure('solveTime').toFixed(3),
  ];
}

export async function compareQueens(gecode: string | undefined): Promise<void> {
  const rows = [runTutti('Tutti, first run'), runTutti('Tutti, warm')];
  if (gecode !== undefined) rows.push(await runGecode(gecode));
  console.log(`${formatTable([`${SIZE} queens`, 'solutions', 'failures', 'seconds'], rows)}\n`);
}
