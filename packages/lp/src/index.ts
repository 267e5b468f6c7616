import { PLUGIN_API_VERSION, type Plugin, searchMethods, strengtheners } from '@tutti-cp/solver';
import { countingRules } from './rows/counting.js';
import { extensionalRules } from './rows/extensional.js';
import { relaxEagerly } from './search/eager.js';
import { lpMethod } from './search/method.js';

const rules = [...countingRules, ...extensionalRules];

/** The plugin that relaxes a model to a linear program, for bounds and to guide the search. */
export const lp: Plugin = {
  name: '@tutti-cp/lp',
  apiVersion: PLUGIN_API_VERSION,
  module: import.meta.url,
  extensions: [...rules, searchMethods.of(lpMethod())],
};

/** For `checkConstraint`: it solves and cuts at every node, so that rows and cuts are audited. */
export const eagerLp: Plugin = {
  name: '@tutti-cp/lp, eager',
  apiVersion: PLUGIN_API_VERSION,
  extensions: [...rules, strengtheners.of(relaxEagerly)],
};
