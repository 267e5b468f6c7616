import type { Operand, Solution, Task } from '@tutti-cp/concert';
import type { Resource } from '@tutti-cp/concert/structure';
import {
  type Brancher,
  type Decision,
  type Extraction,
  Goal,
  type Random,
  type Store,
  type View,
  generate,
} from '@tutti-cp/solver';
import { type Distance, order } from '../ranking/distances.js';
import { type Wish, preferValues, randomValues, wishesOf } from './preferences.js';

/** The greatest share of the tasks that a mutation puts in a new order. */
const MAX_WINDOW = 0.3;

function startsOf(tasks: readonly Task[]): Operand[] {
  return tasks.map(({ start }: Task): Operand => start);
}

/**
 * The goal that starts the first of the tasks that can start before any can end, and so on. Such a
 * task waits for no other, so any priorities will do (Giffler and Thompson, Oper. Res. 8, 1960).
 */
function dispatching(tasks: readonly Task[]): Goal {
  return Goal.fromBrancher((extraction: Extraction): Brancher => {
    const starts = tasks.map(({ start }: Task): View => extraction.view(start));
    const durations = tasks.map(({ duration }: Task): View => extraction.view(duration));
    const decide = (store: Store, decision: Decision): boolean => {
      let firstEnd = Infinity;
      for (let i = 0; i < starts.length; i++) {
        if (starts[i].isFixed()) continue;
        firstEnd = Math.min(firstEnd, starts[i].min() + Math.max(1, durations[i].min()));
      }
      for (const start of starts) {
        if (start.isFixed() || start.min() >= firstEnd) continue;
        return decision.atMost(start.variable, store.min(start.variable));
      }
      return false;
    };
    return { decide };
  });
}

/** The tasks on a model's resources, and what operators propose for them: an order to start them in. */
export class Schedule {
  readonly distance: Distance;
  private readonly tasks: readonly Task[];
  /** The presences and durations that are not constant. */
  private readonly modes: readonly Operand[];

  constructor(resources: readonly Resource[]) {
    const groups = resources.map(({ tasks }: Resource): readonly Task[] => tasks);
    const all = groups.flat();
    const byStart = new Map(all.map((task: Task): [Operand, Task] => [task.start, task]));
    const modes = all.flatMap(({ presence, duration }: Task): Operand[] => [
      presence ?? 1,
      duration,
    ]);
    this.tasks = [...byStart.values()];
    this.modes = [...new Set(modes)].filter((mode: Operand): boolean => typeof mode !== 'number');
    this.distance = order(...groups.map(startsOf));
  }

  random(random: Random): Goal {
    return Goal.and(
      randomValues(random.shuffle([...this.modes]), random),
      dispatching(random.shuffle([...this.tasks])),
    );
  }

  /**
   * Takes the earliest task left from one parent or the other, so each order that both agree on is
   * kept (Bierwirth, Mattfeld and Kopfer, PPSN IV, 1996). The stretches taken from one parent are
   * long in some offspring and short in others.
   */
  crossover(parents: readonly Solution[], random: Random): Goal {
    const { tasks } = this;
    const orders = parents.map((parent: Solution): Task[] => this.orderIn(parent));
    const switching = Math.min(0.5, 2 / tasks.length ** random.fraction());
    const placed = new Set<Task>();
    const cursors = [0, 0];
    let side = random.below(2);
    while (placed.size < tasks.length) {
      while (placed.has(orders[side][cursors[side]])) cursors[side]++;
      placed.add(orders[side][cursors[side]]);
      if (random.fraction() < switching) side = 1 - side;
    }
    const modes = this.modes.map((mode: Operand): Wish => [
      mode,
      parents[random.below(2)].value(mode),
    ]);
    return Goal.and(preferValues(random.shuffle(modes)), generate(startsOf([...placed])));
  }

  /** Keeps the parent's order but for a stretch, and its modes but for one. */
  mutation(parent: Solution, random: Random): Goal {
    const tasks = this.orderIn(parent);
    const length = Math.min(tasks.length, 3 + random.below(MAX_WINDOW * tasks.length));
    const from = random.below(tasks.length - length + 1);
    const modes = random.shuffle([...this.modes]);
    return Goal.and(
      randomValues(modes.slice(0, 1), random),
      preferValues(wishesOf(parent, modes)),
      generate(startsOf(tasks.slice(0, from))),
      dispatching(random.shuffle(tasks.slice(from, from + length))),
      generate(startsOf(tasks.slice(from + length))),
    );
  }

  private orderIn(solution: Solution): Task[] {
    const starts = solution.values(startsOf(this.tasks));
    return [...starts.keys()]
      .sort((a: number, b: number): number => starts[a] - starts[b])
      .map((i: number): Task => this.tasks[i]);
  }
}
