/** Builds the playground, serves it with no special headers, and visits it. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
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
  page = await browser.newPage({ viewport: { width: 1360, height: 800 } });
  page.setDefaultTimeout(40_000);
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
const eventually = (read) => expect.poll(read, { timeout: 40_000, interval: 100 });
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

const press = (name) => page.getByRole('button', { name, exact: true }).click();
const pictureText = () =>
  page
    .evaluate(async () => (await fetch(document.getElementById('picture').src)).text())
    .catch(() => '');

async function run(code) {
  await page.locator('.cm-content').click();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(code);
  await press('Run');
}

/** With SCREENSHOTS set to a folder, the pictures for the manual go there. */
async function shoot(name) {
  if (!process.env.SCREENSHOTS) return;
  await page.waitForTimeout(3000);
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

test('it opens solving, and Stop keeps the best so far', async () => {
  await eventually(() => numberIn('best')).toBeGreaterThan(0);
  expect(await textOf('editor')).toContain('routing(model');
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await shoot('playground');
  await press('Stop');
  expect(await textOf('status')).toBe('stopped');
  expect(await textOf('chart')).toContain('0 s');
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save-svg')]);
  expect(readFileSync(await download.path(), 'utf8')).toContain('<polyline');
  await eventually(() => page.workers().length).toBe(0);
});

test.each([
  ['Flexible shop', /Machine 8: job \d+ from/],
  ['Roster', /day off costs \d/],
  ['Cutting list', /container 4: /],
  ['Conflict', /opens at 9, nine hours of work, closes at 17\]\n.*\[closes at 17\]/],
  ['Your own propagator', /optimal[^]*Best\s*9\b/],
])('the sample %s runs', async (title, outcome) => {
  await pick(title);
  await eventually(() => page.locator('main').textContent()).toMatch(outcome);
  await shoot(title);
  expect(await textOf('message')).toBe('');
});

test('a sample is edited and run again', async () => {
  const source = readFileSync('examples/playground/samples/conflict.ts', 'utf8');
  await run(source.replace('end.le(17)', 'end.le(18)'));
  await eventually(() => textOf('solution')).toMatch(/^9 1[23] 18$/);
});

test('Stop ends an endless loop', async () => {
  await run("console.log('looping'); for (;;);");
  await eventually(() => textOf('printed')).toBe('looping\n');
  await press('Stop');
  expect(await textOf('status')).toBe('stopped');
  await eventually(() => page.workers().length).toBe(0);
});

test.each([
  ['const a: number = 1;\n\nconst b = (;', /^The model, line 3: Unexpected token/],
  ["import { Model } from 'tutti-cp';\nnew Model().intVar(3, 2);", /^The model, line 2: .*empty/],
])('an error is shown with its line: %#', async (code, message) => {
  await run(code);
  await eventually(() => textOf('message')).toMatch(message);
});

test('code from a link waits for the visitor', async () => {
  await page.goto(
    `${server.resolvedUrls.local[0]}#code=${encodeURIComponent('console.log(6 * 7)')}`,
  );
  await page.reload();
  await eventually(() => textOf('message')).toContain('came with the link');
  expect([await textOf('status'), page.workers().length]).toEqual(['ready', 0]);
  await press('Run');
  await eventually(() => textOf('printed')).toBe('42\n');
});

test('the manual is one click away', async () => {
  await press('Manual');
  await page.selectOption('#contents', 'formats.md');
  await eventually(() => textOf('article')).toContain('File formats');
  await press('Close');
});

test('a dropped file is solved, and its names stay text', async () => {
  await drop('stops.csv', 'name;x;y\n<img src=x>;0;0\nB;1,5;2\nC;1,5;0\nD;0;2');
  await eventually(() => textOf('status')).toBe('optimal');
  expect(await Promise.all(['best', 'bound'].map(textOf))).toEqual(['7', '7']);
  expect(await textOf('solution')).toContain('<img src=x>');
  expect(await page.locator('img[src=x]').count()).toBe(0);
});

test('a bad file gets its line and cause', async () => {
  await drop('stops.csv', 'x,y\n1,2\n3,four');
  await eventually(() => textOf('message')).toBe(
    'stops.csv, line 3: "four" under "y" is not a number',
  );
});

test('a chosen file can be solved again with the options of its format', async () => {
  const buffer = Buffer.from('width,height,quantity\n3,2,4');
  await page.setInputFiles('#file', { name: 'boxes.csv', mimeType: 'text/csv', buffer });
  await eventually(() => textOf('message')).toContain('give --container');
  await page.selectOption('#format', 'boxes');
  expect(await page.getByLabel('Most vehicles').isVisible()).toBe(false);
  await page.getByLabel('Size of the container').fill('5x5');
  await page.getByLabel('Boxes may be turned').check();
  await press('Solve the file again');
  await eventually(pictureText).toContain('4 boxes in 5 × 5, 96% filled');
});

test('on a phone, the picture and Stop are in view', async () => {
  await page.setViewportSize({ width: 390, height: 720 });
  await page.goto(server.resolvedUrls.local[0]);
  await eventually(
    async () => (await page.locator('#picture').boundingBox())?.height,
  ).toBeGreaterThan(100);
  await shoot('phone');
  for (const id of ['#picture', '#stop']) {
    const { x, y, width, height } = await page.locator(id).boundingBox();
    expect([x >= 0, y >= 0, x + width <= 390, y + height <= 720], id).not.toContain(false);
  }
});
