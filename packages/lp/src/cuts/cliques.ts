import type { Work } from '@tutti-cp/solver';
import type { Program } from '@tutti-cp/solver/linear';
import { type Item, knapsackOf, rowOver, shareOf } from './knapsack.js';
import { type Round, WHOLE, fractionOf } from './round.js';

/** The steps of one round, beyond which the seeds that are left wait for the next. */
const MAX_STEPS = 5e6;

/** A choice, and the sets that it is in of which at most one choice can be made. */
interface Vertex {
  readonly item: Item;
  readonly sets: Vertex[][];
  /** The number of the last look at neighbours that met it. */
  mark: number;
}

/**
 * Clique inequalities (Atamtürk, Nemhauser and Savelsbergh, European J. Oper. Res. 121, 2000). Each row
 * gives the set of its heaviest items of which no two fit, and cliques across them are grown greedily.
 */
export class Cliques {
  /** By twice the column, plus 1 for the choice that lowers it. */
  private readonly vertices: Map<number, Vertex> = new Map();
  private isRead: boolean = false;
  private mark: number = 0;
  private steps: number = 0;

  *separate(round: Round): Work {
    const { values } = round.program;
    if (!this.isRead) yield* this.read(round, round.program);
    const share = ({ item }: Vertex): number => shareOf(item, values);
    const byShare = (a: Vertex, b: Vertex): number => share(b) - share(a);
    const seeds = [...this.vertices.values()].filter(
      (vertex: Vertex): boolean => vertex.sets.length > 1 && fractionOf(share(vertex)) > WHOLE,
    );
    const covered = new Set<Vertex>();
    yield round.work(8 * this.vertices.size);
    this.steps = 0;
    for (const seed of seeds.sort(byShare)) {
      if (covered.has(seed)) continue;
      const before = this.steps;
      const clique = [seed];
      let total = share(seed);
      let candidates = this.neighboursOf(seed).sort(byShare);
      // Choices that the solution does not make add no violation, but make a violated cut stronger.
      while (candidates.length > 0 && (share(candidates[0]) > WHOLE || total > 1 + WHOLE)) {
        clique.push(candidates[0]);
        total += share(candidates[0]);
        this.neighboursOf(candidates[0]);
        candidates = candidates.filter(({ mark }: Vertex): boolean => mark === this.mark);
      }
      const terms = clique.map(({ item }: Vertex): [Item, number] => [item, 1]);
      if (total > 1 + WHOLE && round.offer(rowOver(terms, 1))) {
        for (const vertex of clique) covered.add(vertex);
      }
      yield round.work(this.steps - before);
      if (this.steps > MAX_STEPS) return;
    }
  }

  /** Marks the vertices of other columns that exclude this one, and lists them. */
  private neighboursOf({ item, sets }: Vertex): Vertex[] {
    const neighbours: Vertex[] = [];
    const mark = ++this.mark;
    for (const set of sets) {
      this.steps += 16 * set.length;
      for (const other of set) {
        if (other.mark === mark || other.item.column === item.column) continue;
        other.mark = mark;
        neighbours.push(other);
      }
    }
    return neighbours;
  }

  private *read(round: Round, { active, pool, columns }: Program): Work {
    this.vertices.clear();
    for (const row of [...active, ...pool]) {
      for (const side of [1, -1]) {
        if (row.limit(side) === Infinity) continue;
        const [items, capacity] = knapsackOf(row, side, columns);
        items.sort((a: Item, b: Item): number => b.weight - a.weight);
        let count = 1;
        while (count < items.length && items[count - 1].weight + items[count].weight > capacity)
          count++;
        if (count > 1) this.addSet(items.slice(0, count));
        yield round.work(128 + 32 * row.length);
      }
    }
    this.isRead = true;
  }

  private addSet(items: readonly Item[]): void {
    const set: Vertex[] = [];
    for (const item of items) {
      const key = 2 * item.column + (item.sign > 0 ? 0 : 1);
      const vertex = this.vertices.get(key) ?? { item, sets: [], mark: 0 };
      this.vertices.set(key, vertex);
      vertex.sets.push(set);
      set.push(vertex);
    }
  }
}
