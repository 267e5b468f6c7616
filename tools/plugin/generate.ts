import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packInto } from './pack.js';

const TEMPLATE = fileURLToPath(new URL('template', import.meta.url));
const WORKSPACE = fileURLToPath(new URL('../..', import.meta.url));

/** Where the new package keeps the tarballs of its peers, for its own build and tests. */
const PEERS = 'peers';
const PACKAGE_NAME = /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*$/;
/** Names that the template uses itself, or that the language reserves. */
const TAKEN = new Set(
  `await between break case catch checkConstraint class const continue debugger default defineConstraint delete do
  else enum expect export extends extractConstraint false finally for function if implements import in instanceof
  interface let model negated new null package parameter private protected public random return smallVariables static
  sum super switch terms test this throw true try typeof var void while with yield bench counts`.split(
    /\s+/,
  ),
);

export class GeneratorError extends Error {}

/** Writes a new plugin package into a folder that is empty or does not exist. */
export function generatePlugin(
  folder: string,
  packageName: string,
  constraint: string,
  pack: typeof packInto = packInto,
): void {
  if (!PACKAGE_NAME.test(packageName))
    throw new GeneratorError(`"${packageName}" is not a name for an npm package`);
  if (!/^[a-z][A-Za-z0-9]*$/.test(constraint) || TAKEN.has(constraint)) {
    throw new GeneratorError(
      `"${constraint}" cannot name a constraint: give a free identifier in camelCase`,
    );
  }
  if (existsSync(folder) && (!statSync(folder).isDirectory() || readdirSync(folder).length > 0)) {
    throw new GeneratorError(`${folder} exists already`);
  }
  const names: Record<string, string> = {
    'my-package': packageName,
    myConstraint: constraint,
    MyConstraint: constraint[0].toUpperCase() + constraint.slice(1),
  };
  const fill = (text: string): string =>
    text.replace(/my-package|[mM]yConstraint/g, (name: string): string => names[name]);
  const write = (path: string, text: string): void => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  for (const path of readdirSync(TEMPLATE, { recursive: true, encoding: 'utf8' })) {
    if (statSync(join(TEMPLATE, path)).isDirectory()) continue;
    const text = readFileSync(join(TEMPLATE, path), 'utf8');
    write(fill(path), fill(text));
  }
  write(
    'package.json',
    `${JSON.stringify(manifest(packageName, constraint, pack(join(folder, PEERS), ['concert', 'solver'])), undefined, 2)}\n`,
  );
  write('.gitignore', 'node_modules/\ndist/\n');
}

function manifest(name: string, constraint: string, peers: ReadonlyMap<string, string>): object {
  const read = (path: string): { version: string; devDependencies: Record<string, string> } =>
    JSON.parse(readFileSync(join(WORKSPACE, path, 'package.json'), 'utf8'));
  const { typescript, vitest, tinybench, tsx } = read('.').devDependencies;
  return {
    name,
    version: '0.1.0',
    type: 'module',
    exports: { '.': { types: './dist/index.d.ts', default: './dist/index.js' } },
    files: ['dist', 'mznlib'],
    tutti: { plugins: [`${constraint}Plugin`] },
    scripts: { build: 'tsc', test: 'vitest run', bench: 'tsx bench/index.ts', prepack: 'tsc' },
    peerDependencies: {
      '@tutti-cp/concert': `^${read('packages/concert').version}`,
      '@tutti-cp/solver': `^${read('packages/solver').version}`,
    },
    devDependencies: {
      ...Object.fromEntries(
        Array.from(peers, ([peer, file]: [string, string]): string[] => [
          peer,
          `file:${PEERS}/${file}`,
        ]),
      ),
      tinybench,
      tsx,
      typescript,
      vitest,
    },
  };
}
