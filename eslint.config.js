import { readdirSync } from 'node:fs';
import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';
import { LAYERS } from './tools/workspace/layers.js';

const CORE = ['concert', 'solver'];
const PLUGINS = [
  'constraints-graph',
  'constraints-scheduling',
  'constraints-geometry',
  'parallel',
  'lp',
  'ls',
  'pool',
  'flatzinc',
];

/** What each package may import. */
const IMPORTS = {
  concert: [],
  solver: ['concert'],
  ...Object.fromEntries(PLUGINS.map((name) => [name, CORE])),
  cluster: [...CORE, 'parallel'],
  all: [...CORE, ...PLUGINS],
  problems: ['all', 'flatzinc'],
  cli: [...CORE, ...PLUGINS, 'cluster', 'all', 'problems'],
};

/** tools/workspace/nx-plugin.js tags each package by its folder. One not listed may import nothing. */
const tag = (name) => `package:${name}`;

const NODE_ONLY = 'This package also runs in browsers. Code for Node alone goes in src/node/.';

// The arguments of a kind's methods take their type from its `parameters`, and have no other name.
const FUNCTION =
  ':function:not(CallExpression[callee.name=/^define(Constraint|Expression)$/] > ObjectExpression > Property > :function)';

/** For each layer, the rule that it imports no value from a later one. */
function layerRules([name, layers]) {
  const source = `packages/${name}/src`;
  const tiers = layers.map((layer) => layer.split(' '));
  const stray = readdirSync(new URL(source, import.meta.url)).find(
    (entry) => !/^index\.ts$|\.d\.ts$/.test(entry) && !tiers.flat().includes(entry),
  );
  if (stray) throw new Error(`give ${source}/${stray} a place in tools/workspace/layers.js`);

  return tiers.map((tier, position) => {
    const above = [...tiers.slice(position + 1).flat(), 'index.ts'];
    const targets = above.map((each) =>
      each.endsWith('.ts') ? each.replace(/\.ts$/, '\\.js$') : `${each}/`,
    );
    const start = tier[0].endsWith('.ts') ? '\\./' : '(\\.\\./)+';
    const message = `It lies above "${tier.join(' ')}": see tools/workspace/layers.js.`;
    const patterns = [
      { regex: `^${start}(${targets.join('|')})`, allowTypeImports: true, message },
    ];
    return {
      name: `layers of ${name}`,
      files: tier.map((each) => `${source}/${each}${each.endsWith('.ts') ? '' : '/**'}`),
      ignores: [`${source}/node/index.ts`],
      rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
    };
  });
}

export default defineConfig(
  globalIgnores(['**/build/', '**/dist/', '.nx/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      // An import of types alone must vanish, since it may point to a higher layer.
      '@typescript-eslint/no-import-type-side-effects': 'error',
      // An enum that lays out a packed record names its offsets and its size, which may coincide.
      '@typescript-eslint/no-duplicate-enum-values': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', URL: 'readonly' } },
  },
  {
    name: 'type annotations',
    files: ['**/*.ts'],
    ignores: ['**/test/**', 'integration/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': [
        'error',
        { allowTypedFunctionExpressions: false, allowHigherOrderFunctions: false },
      ],
      'no-restricted-syntax': [
        'error',
        ...[
          `${FUNCTION} > .params:not(AssignmentPattern, TSParameterProperty, [typeAnnotation])`,
          `${FUNCTION} > AssignmentPattern.params > .left:not([typeAnnotation])`,
        ].map((selector) => ({ selector, message: 'Give this parameter a type.' })),
      ],
    },
  },
  {
    name: 'module boundaries',
    files: ['packages/*/src/**'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          depConstraints: Object.entries(IMPORTS).map(([name, allowed]) => ({
            sourceTag: tag(name),
            onlyDependOnLibsWithTags: allowed.map(tag),
          })),
          // A package's own conditional imports.
          allow: ['^#'],
          checkDynamicDependenciesExceptions: ['@tutti-cp/*'],
        },
      ],
    },
  },
  Object.entries(LAYERS).flatMap(layerRules),
  {
    name: 'the commands start as scripts',
    files: ['packages/cli/bin/*.js'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    name: 'no Node API in portable packages',
    files: ['packages/*/src/**'],
    ignores: ['packages/{cli,cluster}/**', 'packages/*/src/node/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules.map((name) => ({ name, message: NODE_ONLY })),
          patterns: [{ group: ['node:*'], message: NODE_ONLY }],
        },
      ],
      'no-restricted-globals': [
        'error',
        ...['process', 'Buffer', 'global', 'require', 'setImmediate', '__dirname'].map((name) => ({
          name,
          message: NODE_ONLY,
        })),
      ],
    },
  },
);
