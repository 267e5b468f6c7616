import type { Builtins } from './builtin.js';

export const graphBuiltins: Builtins = {};
