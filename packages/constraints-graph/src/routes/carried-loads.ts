import type { Priority, Propagator, Store, Variable, View } from '@tutti-cp/solver';

/** Loads where arcs have no literals: once a stop's load and successor are fixed, so is the next load. */
export class CarriedLoads implements Propagator {
  readonly priority: Priority = 'immediate';
  private readonly next: readonly View[];
  private readonly loads: readonly Variable[];
  private readonly demands: readonly number[];
  private readonly vehicles: number;

  constructor(
    next: readonly View[],
    loads: readonly Variable[],
    demands: readonly number[],
    vehicles: number,
  ) {
    this.next = next;
    this.loads = loads;
    this.demands = demands;
    this.vehicles = vehicles;
  }

  post(store: Store): void {
    for (const [node, view] of this.next.entries()) {
      store.onFixed(view.variable, node);
      store.onFixed(this.loads[node], node);
    }
  }

  /** Runs only once, for what was fixed from the start. */
  propagate(store: Store): boolean {
    for (let node = 0; node < this.next.length; node++) this.advise(store, node);
    return !store.failed;
  }

  advise(store: Store, tail: number): boolean {
    const { variable } = this.next[tail];
    const head = this.next[tail].min();
    const load = this.loads[tail];
    if (!store.isFixed(variable) || !store.isFixed(load) || head < this.vehicles) return false;
    const reason = store.reason().equal(variable, store.min(variable)).bounds(load);
    store.setValue(this.loads[head], store.min(load) + this.demands[head], reason.done());
    return false;
  }
}
