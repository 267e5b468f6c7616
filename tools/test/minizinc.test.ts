import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { contradiction } from '../minizinc/answer.js';
import { readManifest } from '../minizinc/manifest.js';
import { formatReport } from '../minizinc/report.js';
import { chooseSolver, solverCommand } from '../minizinc/solvers.js';

const folder = mkdtempSync(join(tmpdir(), 'tutti-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

function manifest(row) {
  const path = join(folder, 'list.tsv');
  writeFileSync(path, `name\ttier\tmodel\tdata\tstatus\tobjective\r\n\r\n${row}\r\n`);
  return readManifest(path);
}

test('a manifest gives paths from its own folder, and names the line of a fault', () => {
  expect(manifest('a\tprove\ta.mzn\t-\toptimal\t-3')).toEqual([
    { name: 'a', tier: 'prove', files: [join(folder, 'a.mzn')], status: 'optimal', objective: -3 },
  ]);
  expect(() => manifest('a\tprove\ta.mzn\t-\toptimal\t-')).toThrow(':3: the objective "-"');
  expect(() => manifest('a\tprove\ta.mzn\t-\tsolved\t1')).toThrow(':3: the status');
  expect(() => manifest('a\tprove')).toThrow(':3: "model" is missing');
});

test.each([
  ['optimal', 5, 'optimal', 5, 'minimize', false],
  ['optimal', 6, 'optimal', 5, 'minimize', true],
  ['solution', 6, 'optimal', 5, 'minimize', false],
  ['solution', 6, 'optimal', 5, 'maximize', true],
  ['solution', 4, 'optimal', 5, 'minimize', true],
  ['optimal', 4, 'feasible', 5, 'minimize', false],
  ['optimal', 4, 'feasible', 5, 'maximize', true],
  ['unsat', undefined, 'sat', undefined, 'satisfy', true],
  ['unsat', undefined, 'unsat', undefined, 'satisfy', false],
  ['solution', undefined, 'unsat', undefined, 'satisfy', true],
  ['unknown', undefined, 'unsat', undefined, 'satisfy', false],
])('%s %s against %s %s (%s) is wrong: %s', (status, objective, known, value, sense, isWrong) => {
  const fault = contradiction({ status, objective }, { status: known, objective: value }, sense);
  expect(fault !== undefined).toBe(isWrong);
});

test('a solver is chosen by name and version, and gets only the flags that it has', () => {
  const listed = ['6.9.0', '6.10.0'].map((version) => ({
    id: 'org.example.some',
    name: 'Some',
    version,
    stdFlags: ['-t'],
    extraInfo: { configFile: 'some.msc', executable: 'some' },
  }));
  expect(chooseSolver('some', listed).label).toBe('Some 6.10.0');
  expect(chooseSolver('org.example.some@6.9.0', listed).label).toBe('Some 6.9.0');
  expect(() => chooseSolver('me', listed)).toThrow('lists no solver "me"');
  const command = solverCommand(chooseSolver('some', listed), 'a.fzn', {
    timeLimit: 2,
    freeSearch: true,
  });
  expect(command).toEqual(['some', '-t', '2000', 'a.fzn']);
});

test('a wrong answer counts as unfinished, however quick', () => {
  const instance = { name: 'a', tier: 'prove', status: 'optimal', objective: 5 };
  const trials = [
    { outcome: 'wrong', seconds: 0.1, remark: 'why' },
    { outcome: 'finished', seconds: 0.5 },
  ];
  const report = formatReport(['bad', 'good'], [{ instance, trials }], 10).replaceAll(/ +/g, ' ');
  expect(report).toContain('| a | 5 | WRONG | 0.50 s |');
  expect(report).toContain('| bad | 0 | 20.00 s |');
  expect(report).toContain('| good | 1 | 0.50 s |');
  expect(report).toContain('- bad on a: why');
});
