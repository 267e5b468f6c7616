import { mkdtempSync, readdirSync, rmdirSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Model, sum } from '@tutti-cp/concert';
import { ParallelSolver, inProcess } from '@tutti-cp/parallel';
import { generate } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';

const MAX_SIZE = 5_000_000;
const BUFFERS_PER_SAMPLE = 10;

/**
 * Runs a best-first search until its open nodes come to `bytes`. The workers share this thread, so
 * that one heap holds all the nodes, and what is left of it after a collection can be measured.
 */
export async function measureOpenNodes(bytes: number, workers: number): Promise<void> {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc') as () => void;
  const heap = (): number => (collect(), process.memoryUsage().heapUsed);
  const model = new Model();
  const x = model.boolVars(60);
  // No leaf is a solution, and bounds alone cannot tell.
  model.add(
    sum(x)
      .times(2)
      .eq(
        model
          .intVar(0, 60)
          .times(2)
          .plus(model.intVar([-1, 1])),
      ),
  );
  const solver = new ParallelSolver(model, workers, { transport: inProcess() });
  const options = { goal: generate(x), order: { bestFirst: sum(x) } };

  const folder = mkdtempSync(join(tmpdir(), 'tutti-nodes-'));
  const sizeOf = (total: number, file: string): number => total + statSync(join(folder, file)).size;
  const controller = new AbortController();
  const peak = { open: 0, heap: 0, disk: 0 };
  const write = (line: string): void => {
    const [, buffer, held, away] = /buffer (\d+) is full: (\d+) .* (\d+) put/.exec(line) ?? [];
    if (buffer === undefined || Number(buffer) % BUFFERS_PER_SAMPLE !== 0) return;
    peak.open = Math.max(peak.open, Number(held) + Number(away));
    peak.heap = Math.max(peak.heap, heap());
    peak.disk = Math.max(peak.disk, readdirSync(folder).reduce(sizeOf, 0));
    if (peak.open > bytes) controller.abort();
  };
  solver.setFileNodeOptions(MAX_SIZE, join(folder, 'open'), true, true);
  await solver
    .setTrace(true)
    .setOut({ write })
    .solve({ ...options, signal: controller.signal });
  rmdirSync(folder);
  // What stays after the search is code and the model.
  peak.heap -= heap();

  const megabytes = (size: number): string => (size / 1e6).toFixed(1);
  const header = ['open nodes, MB', 'maxSize, MB', 'heap for them, MB', 'on disk, MB'];
  console.log(
    `${formatTable(header, [[peak.open, MAX_SIZE, peak.heap, peak.disk].map(megabytes)])}\n`,
  );
}
