import type { Plugin } from '@tutti-cp/solver';

export const geometry: Plugin = {
  name: '@tutti-cp/constraints-geometry',
  apiVersion: 1,
  extensions: [],
};
