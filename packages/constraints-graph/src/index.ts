import type { Plugin } from '@tutti-cp/solver';

export const graph: Plugin = { name: '@tutti-cp/constraints-graph', apiVersion: 1, extensions: [] };
