import fs, { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Model, sum } from '@tutti-cp/concert';
import { ParallelSolver, inProcess } from '@tutti-cp/parallel';
import { Random, generate } from '@tutti-cp/solver';
import { expect, onTestFinished, test, vi } from 'vitest';
import { NodeFiles } from '../src/open-nodes/node-files.js';
import { OpenNodes } from '../src/open-nodes/open-nodes.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tutti-nodes-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return { folder, prefix: join(folder, 'open'), files: () => readdirSync(folder) };
}

function filled(options) {
  const buffers = new NodeFiles(options);
  const nodes = new OpenNodes({ bytes: 20_000, buffers, trace() {} });
  const random = new Random(1);
  const pushed = Array.from({ length: 1000 }, (_, i) => ({
    rank: random.below(50) - 9,
    path: [i, -i - 1],
  }));
  pushed.forEach((node) => nodes.push(node));
  return { buffers, nodes, pushed };
}

test.each([
  [false, false],
  [false, true],
  [true, false],
  [true, true],
])('nodes come back once and in order; compression %s, disk %s', (useCompression, useDisk) => {
  const { folder, prefix, files } = scratch();
  const { buffers, nodes, pushed } = filled({ prefix, useCompression, useDisk });
  const written = files().reduce((bytes, file) => bytes + statSync(join(folder, file)).size, 0);
  expect([written > 0, written > 12_000]).toEqual([useDisk, useDisk && !useCompression]);
  const popped = pushed.map(() => nodes.pop());
  expect(popped.map(({ rank }) => rank)).toEqual(
    pushed.map(({ rank }) => rank).sort((a, b) => a - b),
  );
  expect(popped.sort((a, b) => a.path[0] - b.path[0])).toEqual(pushed);
  expect([nodes.pop(), nodes.size, files()]).toEqual([undefined, 0, []]);
  buffers.close();
});

test('a file that has changed is an error', () => {
  const { folder, prefix, files } = scratch();
  const { buffers, nodes, pushed } = filled({ prefix, useCompression: false, useDisk: true });
  writeFileSync(join(folder, files()[0]), '[]');
  expect(() => pushed.forEach(() => nodes.pop())).toThrow(/cannot read a node file/);
  buffers.close();
  expect(files()).toEqual([]);
});

/** Taken level by level, its 4,096 long paths are all open at once. */
function wideSearch(prefix) {
  const model = new Model();
  const stem = model.boolVars(150);
  const x = model.boolVars(13);
  const solver = new ParallelSolver(model, 2, { transport: inProcess(), trace: true });
  const depth = sum([...stem.map((each) => each.times(1000)), ...x]);
  solver.setFileNodeOptions(1, prefix, true, true);
  return { solver, options: { goal: generate([...stem, ...x]), order: { bestFirst: depth } } };
}

test('a search writes files past the limit, and leaves none', async () => {
  const { prefix, files } = scratch();
  const { solver, options } = wideSearch(prefix);
  const controller = new AbortController();
  const held = [];
  const write = (line) => {
    const bytes = /(\d+) bytes of nodes are held/.exec(line)?.[1];
    if (bytes !== undefined && files().length > 0) controller.abort(held.push(Number(bytes)));
  };
  const result = await solver.setOut({ write }).count({ ...options, signal: controller.signal });
  expect([result.stoppedBy, files()]).toEqual(['abort', []]);
  expect(held[0]).toBeGreaterThan(1_000_000);
  expect(held[0]).toBeLessThan(5_000_000);
});

test('a disk that cannot be written is an error, at the start or later', async () => {
  const { folder, prefix } = scratch();
  const { solver, options } = wideSearch(prefix);
  solver.setOut({ write: () => rmSync(folder, { recursive: true, force: true }) });
  await expect(solver.count(options)).rejects.toThrow(/cannot write a node file.*ENOENT/);
  await expect(solver.solve()).rejects.toThrow(/cannot write a node file.*ENOENT/);
});

test('a disk that fills up is an error, and the half-written file is removed', async () => {
  const { prefix, files } = scratch();
  const { solver, options } = wideSearch(prefix);
  const write = fs.writeFileSync;
  const disk = vi.spyOn(fs, 'writeFileSync').mockImplementation((path, bytes, flags) => {
    write(path, bytes.subarray(0, 1000), flags);
    if (bytes.length > 1000) throw new Error('ENOSPC: no space left on device');
  });
  syncBuiltinESMExports();
  onTestFinished(() => (disk.mockRestore(), syncBuiltinESMExports()));
  solver.setOut({ write: () => {} });
  await expect(solver.count(options)).rejects.toThrow(/cannot write a node file.*ENOSPC/);
  expect(files()).toEqual([]);
});
