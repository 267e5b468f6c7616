import type { Plugin } from '@tutti-cp/solver';

/** Adds local search and large neighbourhood search to free search. */
export const ls: Plugin = {
  name: '@tutti-cp/ls',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [],
};
