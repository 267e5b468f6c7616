import { expect, test } from 'vitest';
import { formatTable, meanTime, measureProcess } from '../benchmark/index.js';

test('the mean is geometric, shifted by 1 s, and charges twice the limit for an unfinished run', () => {
  expect(meanTime([0, 3], 10)).toBeCloseTo(1);
  expect(meanTime([1, undefined], 3.5)).toBeCloseTo(3);
});

test('a table is aligned Markdown', () => {
  expect(formatTable(['name', 'n'], [['a|b|c', '1']]).split('\n')).toEqual([
    '| name    | n   |',
    '| ------- | --- |',
    '| a\\|b\\|c | 1   |',
  ]);
});

test("a process's output and exit status are kept", async () => {
  const script = 'console.log("out"); console.error("err"); process.exitCode = 3';
  const run = await measureProcess([process.execPath, '-e', script], 50);
  expect(run).toMatchObject({ stdout: 'out\n', stderr: 'err\n', exitCode: 3, overran: false });
});

test('a process that ignores the interrupt is killed', async () => {
  const script = 'process.on("SIGINT", () => {}); setInterval(() => {}, 100)';
  expect(await measureProcess([process.execPath, '-e', script], 0.5)).toMatchObject({
    overran: true,
  });
});
