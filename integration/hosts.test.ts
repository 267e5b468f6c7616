/** Tutti as a guest: of bundlers, of other versions of Node, of TypeScript runners and of frameworks. */
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { afterAll, describe, expect, test } from 'vitest';
import webpack from 'webpack';
import { answerOf } from './browser.js';
import { redisServer } from './cluster-setup.js';
import { scriptsOf } from './manual.js';
import { ROOT, newProject, run } from './packed.js';

const scratch = mkdtempSync(join(tmpdir(), 'tutti-hosts-'));
afterAll(() => rmSync(scratch, { recursive: true }));

/** A project that has Tutti and these tools of the workspace. */
function project(files, tools = []) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules', 'tutti-cp'));
  for (const name of tools)
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  for (const [name, text] of Object.entries({ 'package.json': '{"type":"module"}', ...files }))
    writeFileSync(join(folder, name), text);
  return folder;
}

describe("the manual's page", () => {
  const {
    modules: [worker],
    programs: [{ code }],
  } = scriptsOf('docs/browser.md');
  const PAGE = `<script>
    const post = (answer) => fetch('/', { method: 'POST', body: JSON.stringify(answer) });
    console.log = (first) => first === 35 && post(first);
    onerror = post;
    onunhandledrejection = ({ reason }) => post(String(reason));
  </script><script type="module" src="/main.js"></script>`;
  const BUNDLERS = {
    vite: (root) => vite({ root, configFile: false, logLevel: 'error', worker: { format: 'es' } }),
    esbuild: (root, entryPoints) =>
      esbuild({
        absWorkingDir: root,
        entryPoints,
        bundle: true,
        format: 'esm',
        outdir: 'dist',
        logLevel: 'error',
      }),
    async webpack(context) {
      const options = {
        context,
        mode: 'production',
        optimization: { minimize: false },
        entry: './main.js',
        output: { path: join(context, 'dist'), publicPath: '/' },
      };
      const { errors, warnings } = (
        await promisify(webpack)({ ...options, performance: false })
      ).toJson();
      expect([...errors, ...warnings].map(({ message }) => message)).toEqual([]);
    },
  };

  async function answerUnder(bundler, main, entries) {
    const folder = project({ 'main.js': main, [worker.name]: worker.code, 'index.html': PAGE });
    await BUNDLERS[bundler](folder, entries);
    const built = readdirSync(join(folder, 'dist'), { recursive: true }).filter((file) =>
      file.includes('.'),
    );
    return answerOf(
      new Map([
        ['/index.html', PAGE],
        ...built.map((file) => [`/${file}`, readFileSync(join(folder, 'dist', file))]),
      ]),
    );
  }
  const plain = code.replace(', { transport }', '').replace(/const transport[^]*?\n\}\);\n/, '');

  test.each(Object.keys(BUNDLERS))('works under %s', async (bundler) =>
    expect(await answerUnder(bundler, code, ['main.js', 'worker.js'])).toBe(35),
  );

  test('needs no script of its own under webpack', async () =>
    expect(await answerUnder('webpack', plain)).toBe(35));

  test('says what to do if the script is missing', async () =>
    expect(await answerUnder('esbuild', plain, ['main.js'])).toContain(
      'bundle a script that calls serveWorker()',
    ));
});

test('a bundled server uses the cluster, and says what to do without a script for its workers', async () => {
  const { url } = await redisServer();
  const folder = project({
    'worker.js': "import { serveWorker } from 'tutti-cp/worker'; serveWorker();",
    'main.js': `import { Model, ParallelSolver, threads } from 'tutti-cp';
      import { cluster } from 'tutti-cp/cluster';
      const model = new Model();
      model.maximize(model.intVar(0, 7));
      const options = { plugins: [cluster('${url}')], strategy: 'cluster', transport: threads({ entry: () => new URL('./worker.js', import.meta.url) }) };
      new ParallelSolver(model, 1, options).solve().then(({ objective }) => console.log(objective))
        .then(() => new ParallelSolver(model, 1).solve()).catch(({ message }) => console.log(message));`,
  });
  // Redis's client is CommonJS, which in a module of esbuild's needs a `require`.
  const banner = {
    js: "import { createRequire as needs } from 'node:module'; const require = needs(import.meta.url);",
  };
  const outdir = mkdtempSync(join(scratch, 'server-'));
  await esbuild({
    absWorkingDir: folder,
    entryPoints: ['main.js', 'worker.js'],
    bundle: true,
    format: 'esm',
    platform: 'node',
    banner,
    outdir,
    logLevel: 'error',
  });
  writeFileSync(join(outdir, 'package.json'), '{"type":"module"}');
  expect(run(outdir, process.execPath, 'main.js')).toMatch(
    /^7\n.*is missing.*calls serveWorker\(\)/,
  );
});

const PLUGIN = `import { type Plugin, defineConstraint, extractConstraint, parameter, sum } from 'tutti-cp';
  enum Parity { Even }
  export const even = defineConstraint({ name: 'even', parameters: { x: parameter.operand }, holds: ({ x }, value): boolean => value(x) % 2 === Parity.Even });
  export const plugin: Plugin = { name: 'even', apiVersion: 1, module: import.meta.url, extensions: [extractConstraint(even, { decompose: ({ x }) => sum([x]).mod(2).eq(0) })] };`;
const USE = `import { Model, ParallelSolver } from 'tutti-cp';
  import { even, plugin } from './plugin.js';
  const model = new Model();
  model.add(even.create({ x: model.intVar(0, 9) }));
  const { statistics } = await new ParallelSolver(model, 2, { plugins: [plugin] }).count();`;

describe.each([20, 22, 24])('Node %i', (major) => {
  let node;
  const nodeOf = () =>
    (node ??= join(
      newProject(
        join(scratch, `node-${major}`),
        [`node-${process.platform}-${process.arch}@${major}`],
        {},
      ),
      'node_modules',
      `node-${process.platform}-${process.arch}`,
      'bin',
      'node',
    ));
  const runOn = (folder, ...args) =>
    run(
      folder,
      'env',
      `PATH=${dirname(nodeOf())}:${process.env.PATH}`,
      'NO_COLOR=1',
      'node',
      ...args,
    );

  test('runs the command and loads every entry point, and no global changes', () => {
    const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
    const folder = project({
      'square.csv': 'name,x,y\nA,0,0\nB,3,4\nC,3,0\nD,0,4\n',
      'main.js': `const own = () => 'the host';
        Object.assign(Reflect, { getMetadata: own, defineMetadata: own });
        const globals = () => JSON.stringify([globalThis, Reflect, Object.prototype, Array.prototype, Symbol].map(Object.getOwnPropertyNames));
        const before = globals();
        for (const path of ${JSON.stringify(Object.keys(exports))}) await import('tutti-cp' + path.slice(1));
        const { Model, Solver } = await import('tutti-cp');
        console.log(process.versions.node.split('.')[0], new Solver(new Model()).solve().status, Reflect.getMetadata === own, globals() === before);`,
    });
    expect(runOn(folder, 'main.js')).toBe(`${major} feasible true true\n`);
    expect(
      runOn(folder, join(ROOT, 'tutti.js'), 'solve', 'square.csv', '--workers', '2'),
    ).toContain('objective: 14');
  });

  test('workers load a plugin in TypeScript under tsx', () => {
    const folder = project(
      { 'plugin.ts': PLUGIN, 'main.ts': `${USE} console.log(statistics.solutions);` },
      ['tsx'],
    );
    expect(runOn(folder, 'node_modules/tsx/dist/cli.mjs', 'main.ts')).toBe('5\n');
  });

  test('and under vitest', () => {
    const files = {
      'plugin.ts': PLUGIN,
      'a.test.ts': `import { expect, test } from 'vitest'; ${USE} test('counts', () => expect(statistics.solutions).toBe(5));`,
      // As for an installed package, which this one is only by a link.
      'vitest.config.js':
        'export default { test: { server: { deps: { external: [/\\/(dist|entries)\\//] } } } };',
    };
    expect(runOn(project(files, ['vitest']), 'node_modules/vitest/vitest.mjs', 'run')).toContain(
      '1 passed',
    );
  });
});
