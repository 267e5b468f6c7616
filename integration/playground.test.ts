/** Builds the playground with no configuration, serves it with no special headers, and visits it. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';

const outDir = mkdtempSync(join(tmpdir(), 'tutti-playground-'));
const errors = [];
let server, browser, page;

beforeAll(async () => {
  const config = { root: 'examples/playground', logLevel: 'error', build: { outDir } };
  await build(config);
  server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
  browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  page = await browser.newPage({ viewport: { width: 1200, height: 720 } });
  page.setDefaultTimeout(120_000);
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(server.resolvedUrls.local[0]);
});

afterEach(() => expect(errors).toEqual([]));

afterAll(async () => {
  await browser?.close();
  await server?.close();
  rmSync(outDir, { recursive: true });
});

const textOf = (id) => page.locator(`#${id}`).textContent();
const numberIn = async (id) => Number(await textOf(id));
const eventually = (read) => expect.poll(read, { timeout: 120_000, interval: 100 });
const pick = (title) => page.locator('#samples button', { hasText: title }).click();

async function drop(name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent('main', 'drop', { dataTransfer });
}

test('a schedule improves on workers until it is stopped', async () => {
  await pick('Schedule');
  await eventually(() => numberIn('best')).toBeGreaterThan(0);
  await eventually(() => numberIn('bound')).toBeGreaterThan(0);
  expect(page.workers()).not.toHaveLength(0);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);

  await page.getByRole('button', { name: 'Stop' }).click();
  await eventually(() => textOf('status')).toBe('stopped');
  const best = await numberIn('best');
  expect(await numberIn('bound')).toBeLessThan(best);
  expect(await textOf('picture')).toContain(`20 jobs, 20 machines, makespan ${best}`);
  await eventually(() => page.workers().length).toBe(0);
});

test.each([
  ['Tour', '200 places, length'],
  ['Deliveries', 'routes, length'],
  ['Packing', '32 items in a height of'],
  ['Loading', '31 boxes in 300 × 170 × 120'],
])('picking %s replaces what runs, and draws it', async (title, caption) => {
  await pick(title);
  await eventually(() => textOf('picture')).toContain(caption);
});

test('a dropped file is solved, and its names stay text', async () => {
  await drop('stops.csv', 'name;x;y\n<img src=x>;0;0\nB;1,5;2\nC;1,5;0\nD;0;2');
  await eventually(() => textOf('status')).toBe('optimal');
  expect(await Promise.all(['best', 'bound', 'gap'].map(textOf))).toEqual(['7', '7', '0%']);
  expect(await textOf('picture')).toContain('<img src=x>');
  expect(await page.locator('img').count()).toBe(0);
});

test('a bad file gets its line and cause', async () => {
  await drop('stops.csv', 'x,y\n1,2\n3,four');
  await eventually(() => textOf('message')).toBe('stops.csv:3: "four" under "y" is not a number');
});

test('a chosen file can be solved again with options', async () => {
  const buffer = Buffer.from('width,height,quantity\n3,2,4');
  await page.setInputFiles('#file', { name: 'boxes.csv', mimeType: 'text/csv', buffer });
  await eventually(() => textOf('message')).toContain('give --container');
  await page.getByLabel('--container').fill('5x5');
  await page.getByLabel('--rotate').check();
  await page.getByRole('button', { name: 'Solve the file again' }).click();
  await eventually(() => textOf('picture')).toContain('4 boxes in 5 × 5, 96% filled');
});
