/** What a plugin needs to name its goals. Unlike the main entry, it starts no workers. */
export { type GoalDefinition, defineGoal } from './definition.js';
