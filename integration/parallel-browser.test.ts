import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, onTestFinished, test } from 'vitest';

const ISOLATION = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};
const files = new Map();

beforeAll(async () => {
  const fromVitest = createRequire(createRequire(import.meta.url).resolve('vitest/package.json'));
  const { build } = await import(fromVitest.resolve('vite'));
  const { output } = await build({
    root: 'integration/parallel',
    configFile: false,
    logLevel: 'error',
    build: { write: false },
  });
  for (const file of output) files.set(`/${file.fileName}`, file.code ?? file.source);
});

test.each([false, true])('a bundled page solves on Web Workers; isolated: %s', async (isolated) => {
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('answer', JSON.parse(await text(request)));
    const type = request.url.endsWith('.html') ? 'text/html' : 'text/javascript';
    response.writeHead(200, { 'content-type': type, ...(isolated && ISOLATION) });
    response.end(files.get(request.url));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const profile = mkdtempSync(join(tmpdir(), 'tutti-browser-'));
  const flags = ['--headless', '--no-sandbox', '--disable-gpu', '--disable-background-networking'];
  const offline = '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1';
  const page = `http://127.0.0.1:${server.address().port}/index.html`;
  const browser = spawn('chromium', [...flags, offline, `--user-data-dir=${profile}`, page], {
    stdio: 'ignore',
    detached: true,
  });
  await once(browser, 'spawn');
  const exited = once(browser, 'exit');
  onTestFinished(async () => {
    process.kill(-browser.pid, 'SIGKILL');
    await exited;
    server.close();
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  });
  expect(await once(server, 'answer')).toEqual([{ isolated, counts: [92, 24] }]);
});
