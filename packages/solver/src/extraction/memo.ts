import type { History } from '../engine/reversible.js';

/** A map that forgets, on backtracking, the entries that were made in the undone levels. */
export class Memo<Key, Value> {
  private readonly entries: Map<Key, Value> = new Map();
  private readonly history: History;

  constructor(history: History) {
    this.history = history;
  }

  has(key: Key): boolean {
    return this.entries.has(key);
  }

  get(key: Key): Value | undefined {
    return this.entries.get(key);
  }

  /** Stores the value and returns it. */
  set(key: Key, value: Value): Value {
    if (this.history.isRecording) {
      const old = this.entries.get(key);
      this.history.onBacktrack((): void => {
        if (old === undefined) this.entries.delete(key);
        else this.entries.set(key, old);
      });
    }
    this.entries.set(key, value);
    return value;
  }
}
