import type { Plugin } from '@tutti-cp/solver';

export const scheduling: Plugin = {
  name: '@tutti-cp/constraints-scheduling',
  apiVersion: 1,
  extensions: [],
};
