import {
  type ArgsOf,
  type Constraint,
  type Operand,
  and,
  kinds,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';
import { extractConstraint } from '../../extraction/extractor.js';
import type { Extension } from '../../registry/plugin.js';

/** A weighted sum of equalities for each bin, and the implied total of the loads. */
export const binPackingExtractor: Extension = extractConstraint(kinds.binPacking, {
  decompose({ bins, sizes, loads }: ArgsOf<typeof kinds.binPacking>): Constraint {
    const isPlaced = (term: Operand): Constraint =>
      kinds.member.create({ term, ranges: [[0, loads.length - 1]] });
    const loadOf = (load: Operand, bin: number): Constraint => {
      const isHere = (term: Operand): Constraint =>
        kinds.compare.create({ left: term, relation: 'eq', right: bin });
      return scalarProduct(sizes, bins.map(isHere)).eq(load);
    };
    return and([...bins.map(isPlaced), ...loads.map(loadOf), sum(loads).eq(sum(sizes))]);
  },
});
