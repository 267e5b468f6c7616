import type { Builtins } from './builtin.js';

export const schedulingBuiltins: Builtins = {};
