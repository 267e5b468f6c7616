import type { Propagator, Reason, Store, Variable } from '@tutti-cp/solver';

/** Each variable's minimum is at least that of the one before it. */
export class MyConstraintPropagator implements Propagator {
  private readonly variables: readonly Variable[];

  constructor(variables: readonly Variable[]) {
    this.variables = variables;
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onMin(variable);
  }

  propagate(store: Store): boolean {
    const { variables } = this;
    for (let i = 1; i < variables.length; i++) {
      // The last argument is a hint, which comes back to `explain`.
      if (!store.setMin(variables[i], store.min(variables[i - 1]), i - 1)) return false;
    }
    return true;
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    reason.atLeast(this.variables[hint], bound);
  }
}
