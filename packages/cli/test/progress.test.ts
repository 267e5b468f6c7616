import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ProgressDisplay } from '../src/output/progress.js';

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  vi.spyOn(process, 'uptime').mockImplementation(() => Date.now() / 1000);
  vi.stubEnv('TERM', 'xterm');
});

afterEach(() => {
  vi.useRealTimers().restoreAllMocks().unstubAllEnvs();
});

function displayOn(output, inUnits) {
  const written = [];
  const write = (text) => written.push(text);
  return { written, display: new ProgressDisplay({ ...output, write }, inUnits) };
}

test('a log gets each solution, and a new bound at most once a second', () => {
  const { written, display } = displayOn({}, (value) => value / 10);
  display.showSolution(200, 100);
  display.showBound(120);
  vi.advanceTimersByTime(1000);
  display.showBound(150);
  vi.advanceTimersByTime(1000);
  display.showBound(150);
  display.end();
  expect(written).toEqual([
    '   0.00 s  best 20  bound 10  gap 50.00%\n',
    '   1.00 s  best 20  bound 15  gap 25.00%\n',
  ]);
});

test('a terminal gets one line that fits, is redrawn, and is erased', () => {
  const { written, display } = displayOn({ isTTY: true, columns: 50 });
  vi.advanceTimersByTime(100);
  display.showSolution(9, 1);
  display.showSolution(8, 6);
  vi.advanceTimersByTime(100);
  display.end();
  vi.advanceTimersByTime(500);
  const lines = ['    0.1 s  (searching)', '    0.2 s  best 8  bound 6  gap 25.00%', ''];
  expect(written).toEqual(lines.map((line) => `\r\x1b[K${line}`));
});
