import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { Random } from '@tutti-cp/solver';
import { TUTTI, sandbox } from './cli-setup.js';

const { node, write } = sandbox();

test('a terminal shows live progress, and Ctrl-C prints the best solution', async () => {
  const random = new Random(1);
  const machines = [...Array(15).keys()];
  const job = () => random.shuffle([...machines]).map((each) => `${each} ${1 + random.below(99)}`);
  const file = write(
    'shop.jss',
    ['20 15', ...Array.from({ length: 20 }, job)].join('\n').replaceAll(',', ' '),
  );
  // util-linux's `script` gives the command a terminal.
  const command = `exec "$NODE" ${TUTTI} solve "$FILE" --time-limit 100`;
  const child = spawn('script', ['--quiet', '--return', '--command', command, '/dev/null'], {
    env: { ...process.env, TERM: 'xterm', SHELL: '/bin/sh', NODE: process.execPath, FILE: file },
  });
  onTestFinished(() => child.kill());
  const closed = once(child, 'close');
  let screen = '';
  child.stdout.on('data', (text) => (screen += text));
  while (!screen.includes('gap')) await once(child.stdout, 'data');
  child.stdin.write('\x03');
  expect(await closed).toEqual([0, null]);

  const redrawn = screen.split('\r\x1b[K');
  expect(redrawn.pop()).toMatch(/^status: feasible\s+stopped by: abort\s+objective: \d+[^]*job 19/);
  expect(redrawn.at(-1)).toMatch(/^ +[\d.]+ s {2}best \d+ {2}bound \d+ {2}gap [\d.]+%/);
  expect(redrawn.join('')).not.toContain('\n');
});

test('a mistyped flag gets a suggestion, and the help has examples', () => {
  const { status, stderr } = node(TUTTI, 'solve', 'a.csv', '--time-limt', '5');
  expect([status, stderr]).toEqual([2, expect.stringContaining('Did you mean --time-limit?')]);
  expect(node(TUTTI, '--help').stdout).toMatch(/Examples:\n {2}tutti solve/);
  expect(node(TUTTI, 'solve', '--help').stdout).toMatch(/Examples:\n {2}tutti solve/);
});
