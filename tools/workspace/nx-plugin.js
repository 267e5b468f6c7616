/**
 * Tells nx what follows from a package's folder: the tag that the module boundaries in
 * eslint.config.js go by, and a `bench` target if it has a `bench/index.ts`.
 */
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/**
 * @param {string} root the package's folder, from the root of the workspace
 * @param {string} workspaceRoot
 */
function project(root, workspaceRoot) {
  const name = basename(root);
  const suite = `${root}/bench/index.ts`;
  const bench = {
    executor: 'nx:run-commands',
    options: {
      commands: [{ command: 'npm run --silent build', forwardAllArgs: false }, `tsx ${suite}`],
      parallel: false,
    },
    parallelism: false,
  };
  return {
    tags: [`package:${name}`],
    targets: existsSync(join(workspaceRoot, suite)) ? { bench } : {},
  };
}

/** @type {[string, (manifests: string[], options: unknown, context: { workspaceRoot: string }) => unknown]} */
export const createNodes = [
  'packages/*/package.json',
  (manifests, _options, { workspaceRoot }) =>
    manifests.map((manifest) => {
      const root = dirname(manifest);
      return [manifest, { projects: { [root]: project(root, workspaceRoot) } }];
    }),
];
