import { type PackOptions, pack as packBoxes } from '@tutti-cp/constraints-geometry';
import { type GoalDefinition, defineGoal } from '@tutti-cp/parallel/goals';
import type { Plugin } from '@tutti-cp/solver';

/** The `pack` of the geometry plugin, as a goal that can also go to workers. */
export const pack: GoalDefinition<[options?: PackOptions]> = defineGoal('pack', packBoxes);

/** Names the goals of Tutti's plugins, which cannot import the parallel package themselves. */
export const portableGoals: Plugin = {
  name: '@tutti-cp/all',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [pack.extension],
};
