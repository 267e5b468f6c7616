import type { Explorer } from '../exploration/explorer.js';
import type { Outcome, Task } from '../redis/records.js';

/** The coordinator splits until it has this many tasks, or for this many steps. */
const TASKS = 32;
const MAX_STEPS = 64;

/**
 * Splits the tree, breadth first, after searching it for a while so that the engine knows what is
 * worth branching on. The outcomes account for the whole tree; the last has all the children.
 */
export async function openTree(explorer: Explorer, lookSeconds: number): Promise<Outcome[]> {
  const outcomes: Outcome[] = [];
  let tasks: Task[] = [[{ path: [], rank: 0 }]];
  for (let step = 0; tasks.length > 0 && tasks.length < TASKS && step < MAX_STEPS; step++) {
    const exploring = explorer.explore(tasks[0]);
    const timer = setTimeout((): void => explorer.surrender(), step === 0 ? 1000 * lookSeconds : 0);
    const outcome = await exploring.finally((): void => clearTimeout(timer));
    outcomes.push({ ...outcome, children: [] });
    tasks = [...tasks.slice(1), ...outcome.children];
    if (outcome.isRefuted || outcome.stoppedBy !== undefined) break;
  }
  return outcomes.with(-1, { ...outcomes[outcomes.length - 1], children: tasks });
}
