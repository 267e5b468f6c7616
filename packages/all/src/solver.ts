import type { Model } from '@tutti-cp/concert';
import { geometry } from '@tutti-cp/constraints-geometry';
import { graph } from '@tutti-cp/constraints-graph';
import { scheduling } from '@tutti-cp/constraints-scheduling';
import { lp } from '@tutti-cp/lp';
import { ls } from '@tutti-cp/ls';
import { Solver as CoreSolver, type Plugin, type SolverOptions } from '@tutti-cp/solver';
import { portableGoals } from './parallel-goals.js';

/** The plugins that come with Tutti. */
export const allPlugins: readonly Plugin[] = [graph, scheduling, geometry, lp, ls, portableGoals];

/** The solver with all of Tutti's plugins, besides any that it is given. */
export class Solver extends CoreSolver {
  constructor(model: Model, options: SolverOptions = {}) {
    super(model, { ...options, plugins: allPlugins.concat(options.plugins ?? []) });
  }
}
