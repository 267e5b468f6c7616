/** Tells a worker's thread from others, across all copies of this package. */
const MARK = Symbol.for('@tutti-cp/parallel worker');

export function markAsWorker(): void {
  Reflect.set(globalThis, MARK, true);
}

export function isWorker(): boolean {
  return MARK in globalThis;
}
