import { structureOf } from '@tutti-cp/concert/structure';
import { type Extraction, OverflowError, type Store, type Sum, type Work } from '@tutti-cp/solver';
import { Relaxation, isAuxiliary, Program } from '@tutti-cp/solver/linear';
import { Cutter } from '../cuts/cutter.js';
import { Builder } from '../rows/builder.js';

const ROUNDS = 3;
const WORK_LIMIT = 100_000;

/** A relaxation that is solved and cut at every node, as an ordinary propagator that the test kit can drive. */
class EagerRelaxation extends Relaxation {
  private readonly cutter: Cutter;

  constructor(builder: Builder, program: Program, cost: Sum | undefined) {
    super(builder.extraction.store, program, cost);
    this.cutter = new Cutter(program, builder);
  }

  override post(store: Store): void {
    for (const variable of this.program.columns.variables) {
      if (!isAuxiliary(variable)) store.onBounds(variable);
    }
  }

  override propagate(store: Store): boolean {
    return store.mustRepeat || store.inSteps(this.run(store));
  }

  /** It outlives the root of any one search. */
  protected override isAtRoot(): boolean {
    return false;
  }

  private *run(store: Store): Work<boolean> {
    for (let round = 0; yield* this.solve(store, WORK_LIMIT); round++) {
      if (round === ROUNDS || this.ending !== 'optimal' || (yield* this.cutter.cut()) === 0)
        return true;
    }
    return false;
  }
}

function* relax(extraction: Extraction): Work {
  const builder = new Builder(extraction);
  const cost = costOf(extraction);
  const formulation = yield* builder.build(cost);
  if (formulation === undefined) return;
  extraction.store.post(new EagerRelaxation(builder, new Program(formulation), cost));
}

function costOf(extraction: Extraction): Sum | undefined {
  const { objective } = structureOf(extraction.model, extraction);
  try {
    return (
      objective && extraction.sum(objective.expression, objective.sense === 'minimize' ? 1 : -1)
    );
  } catch (error) {
    if (error instanceof OverflowError) return undefined;
    throw error;
  }
}

export function relaxEagerly(extraction: Extraction): void {
  extraction.inSteps(relax(extraction));
}
