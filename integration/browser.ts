import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

/** Serves the files to Chromium, and gives what their `index.html` posts back. */
export async function answerOf(files, headers = {}) {
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') server.emit('answer', JSON.parse(await text(request)));
    const type = request.url.endsWith('.html') ? 'text/html' : 'text/javascript';
    response.writeHead(files.has(request.url) ? 200 : 404, { 'content-type': type, ...headers });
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
  return (await once(server, 'answer'))[0];
}
