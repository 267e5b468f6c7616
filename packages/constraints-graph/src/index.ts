import type { Plugin } from '@tutti-cp/solver';
import { graphExtensions } from './extensions.js';

/** Extracts `circuit`, `subCircuit`, `routes`, `routing` and `inverse`, and bounds the cost of tours. */
export const graph: Plugin = {
  name: '@tutti-cp/constraints-graph',
  apiVersion: 1,
  module: import.meta.url,
  extensions: graphExtensions(),
};
