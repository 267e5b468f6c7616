/**
 * Joins each package's compiled modules into one file an entry point, because Node takes about a
 * millisecond to load a module. Other packages stay imports, so that a plugin and the application
 * share one copy of each. Rolldown keeps top-level `const`, which V8 folds into optimised code.
 *
 * A package's devDependencies that its source imports are joined in too, with their licences.
 *
 * The entry points are the files under `dist/` that `exports` and `imports` in package.json name.
 * Those in `scriptBundles` are also joined with all that they import, for the command's `launch`.
 * Give folder names as arguments to bundle only those packages.
 */
import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import { trimming } from './trimming.js';

const PACKAGES = fileURLToPath(new URL('../../packages', import.meta.url));

/**
 * @param {unknown} targets a value from `exports` or `imports`, with any nesting of conditions
 * @returns {string[]} the paths under `dist/`, without the extension
 */
function entryNames(targets) {
  if (typeof targets === 'string') return /^\.\/dist\/(.+)\.js$/.exec(targets)?.slice(1) ?? [];
  return Object.values(targets ?? {}).flatMap(entryNames);
}

/**
 * @param {string} dist
 * @param {string[]} modules the paths of all that went into the bundle
 */
function writeLicences(dist, modules) {
  const libraries = new Set(
    modules.flatMap((path) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? []),
  );
  const notices = [...libraries].sort().map((library) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(library, 'package.json'), 'utf8'),
    );
    const file = readdirSync(library).find((each) => /^licen[cs]e/i.test(each));
    if (file === undefined) throw new Error(`${name} has no licence file to ship with its code`);
    return `${name} ${version} (${license})\n\n${readFileSync(join(library, file), 'utf8')}`;
  });
  if (notices.length > 0)
    writeFileSync(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices.join('\n\n'));
}

/**
 * @param {string} dist
 * @param {string[]} names of the modules there
 */
async function bundleScripts(dist, names) {
  if (names.length === 0) return [];
  const { output } = await build({
    input: Object.fromEntries(names.map((name) => [name, join(dist, `${name}.js`)])),
    external: ['@tutti-cp/cluster'],
    platform: 'node',
    cwd: dist,
    tsconfig: false,
    output: {
      dir: dist,
      format: 'cjs',
      strict: true,
      exports: 'named',
      // To wrap them when they are loaded would take a copy.
      postBanner: ({ name }) =>
        name === 'launch' ? '' : '(function (exports, require, __filename) {',
      postFooter: ({ name }) => (name === 'launch' ? '' : '})'),
      entryFileNames: '[name].cjs',
      chunkFileNames: '[name].cjs',
      charset: 'ascii',
      comments: false,
    },
  });
  return output;
}

/** @param {string} folder */
async function bundle(folder) {
  const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const names = entryNames([manifest.exports, manifest.imports]);
  const dist = join(folder, 'dist');
  const inlined = Object.keys(manifest.devDependencies ?? {});
  const { output } = await build({
    input: Object.fromEntries(names.map((name) => [name, join(folder, 'build', `${name}.js`)])),
    external: (id, importer) =>
      !id.startsWith('.') &&
      !isAbsolute(id) &&
      !inlined.some((name) => id === name || id.startsWith(`${name}/`)) &&
      !importer?.includes('node_modules'),
    resolve: {
      mainFields: ['es2015', 'module', 'main'],
      alias: {
        // Node can load only tsyringe's CommonJS files, and only its modules shed what is not used.
        'tsyringe/dist/cjs': 'tsyringe/dist/esm2015',
      },
    },
    plugins: [trimming],
    cwd: folder,
    tsconfig: false,
    output: {
      dir: dist,
      chunkFileNames: '[name].chunk.js',
      minifyInternalExports: false,
      // V8 reads ASCII faster. The declaration files keep the documentation.
      charset: 'ascii',
      comments: { legal: true, annotation: true, jsdoc: false },
    },
  });
  const files = [...output, ...(await bundleScripts(dist, manifest.scriptBundles ?? []))];
  writeLicences(
    dist,
    files.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : [])),
  );
  const current = new Set(files.map((file) => file.fileName));
  for (const file of readdirSync(dist)) {
    if (/\.(c?js|cache)$/.test(file) && !current.has(file)) rmSync(join(dist, file));
  }
}

const chosen = process.argv.slice(2);
// The command's scripts hold the other packages, so it comes last.
const others = (chosen.length > 0 ? chosen : readdirSync(PACKAGES)).filter(
  (name) => name !== 'cli',
);
for (const name of [...others, 'cli']) {
  if (existsSync(join(PACKAGES, name, 'build'))) await bundle(join(PACKAGES, name));
}
