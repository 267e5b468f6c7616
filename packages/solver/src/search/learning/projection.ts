import type { Engine } from '../../engine/engine.js';
import type { Variable } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Brancher, Decision } from '../../branching/brancher.js';

/**
 * The variables that solutions must differ in. To step past a solution without storing it, the path
 * to it is rebuilt from decisions on these alone (Gebser, Kaufmann and Schaub, CPAIOR 2009).
 */
export class Projection implements Brancher {
  readonly variables: readonly Variable[];
  private readonly engine: Engine;
  private readonly members: Uint8Array;
  private readonly values: Int32Array;
  private next: number = 0;

  constructor(engine: Engine, variables: readonly Variable[]) {
    this.engine = engine;
    this.variables = variables;
    this.members = new Uint8Array(engine.trail.variableCount >> 1);
    this.values = new Int32Array(variables.length);
    for (const variable of variables) this.members[variable >> 1] = 1;
  }

  /** Whether the values of the projected variables settle the decision of the level. */
  settles(level: number): boolean {
    const variable = this.engine.decisionVariable(level);
    return this.has(variable) || this.has(this.engine.equalities.subjectOf(variable));
  }

  /** At a solution, notes its values for `decide` to lead back to. */
  remember(): void {
    const { variables, values } = this;
    for (let i = 0; i < variables.length; i++) values[i] = this.engine.store.min(variables[i]);
    this.next = 0;
  }

  decide(store: Store, decision: Decision): boolean {
    const { variables } = this;
    while (this.next < variables.length && store.isFixed(variables[this.next])) this.next++;
    if (this.next === variables.length) return false;
    return decision.towards(variables[this.next], this.values[this.next]);
  }

  private has(variable: number): boolean {
    return variable >> 1 < this.members.length && this.members[variable >> 1] === 1;
  }
}
