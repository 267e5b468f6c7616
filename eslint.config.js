import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';
import typescript from 'typescript-eslint';

const CORE = ['concert', 'solver'];
const PLUGINS = [
  'constraints-graph',
  'constraints-scheduling',
  'constraints-geometry',
  'parallel',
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
  cli: [...CORE, ...PLUGINS, 'cluster', 'all'],
};

/** tools/workspace/nx-plugin.js tags each package by its folder. One not listed may import nothing. */
const tag = (name) => `package:${name}`;

const NODE_ONLY = 'This package also runs in browsers. Code for Node alone goes in src/node/.';

// The arguments of a kind's methods take their type from its `parameters`, and have no other name.
const FUNCTION =
  ':function:not(CallExpression[callee.name=/^define(Constraint|Expression)$/] > ObjectExpression > Property > :function)';

export default defineConfig(
  globalIgnores(['**/build/', '**/dist/', '.nx/']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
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
