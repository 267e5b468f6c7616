import type { Work } from '@tutti-cp/solver';
import type { Program } from '@tutti-cp/solver/linear';
import type { Builder } from '../rows/builder.js';
import { Cliques } from './cliques.js';
import { coverCuts } from './covers.js';
import { gomoryCuts, roundingCuts } from './gomory.js';
import { Round, WHOLE, fractionOf } from './round.js';
import { zeroHalfCuts } from './zero-half.js';

/** Gomory's cuts are dense and spoil the parity of later rounds, so they wait until others are this few. */
const FEW_CUTS = 20;

/** Runs the separators: those that row rules have left with the builder, and the general ones. */
export class Cutter {
  private readonly builder: Builder;
  private readonly round: Round;
  private readonly cliques: Cliques = new Cliques();

  constructor(program: Program, builder: Builder) {
    this.builder = builder;
    this.round = new Round(program);
  }

  /** Adds rows that cut off the solution of an `optimal` solve, and returns their number. */
  *cut(): Work<number> {
    const { round, builder } = this;
    const { values, live } = round.program;
    for (const separate of builder.separators) {
      yield* separate(values);
      for (const row of builder.rows.splice(0)) round.offer(row);
    }
    if (live.some((column: number): boolean => fractionOf(values[column]) > WHOLE)) {
      yield* this.cliques.separate(round);
      yield* coverCuts(round);
      yield* roundingCuts(round);
      yield* zeroHalfCuts(round);
      if (round.offerCount < FEW_CUTS) yield* gomoryCuts(round);
    }
    return yield* round.conclude();
  }
}
