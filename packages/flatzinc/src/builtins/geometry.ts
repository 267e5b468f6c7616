import type { Builtins } from './builtin.js';

export const geometryBuiltins: Builtins = {};
