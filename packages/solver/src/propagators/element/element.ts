import { type ArgsOf, type Operand, kinds, max, min } from '@tutti-cp/concert';
import type { Variable } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { View } from '../../primitives/view.js';
import { LONG } from '../../extraction/instalments.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../../primitives/restrict.js';
import { postLookup } from './lookup.js';
import { type Option, postLongSelection, postSelection } from './selection.js';

/** The index, moved to the nearest end of the array where the model lets it lie outside. */
function safeIndex(extraction: Extraction, index: Operand, last: number, result: Result): View {
  const view = extraction.view(index);
  if (result.mustBeDefined) restrict(extraction.store, view, [[0, last]]);
  if (view.min() >= 0 && view.max() <= last) return view;
  return extraction.view(max([0, min([last, index])]));
}

export const elementExtractor: Extension = extractExpression(kinds.element, {
  extract(
    extraction: Extraction,
    { items, index }: ArgsOf<typeof kinds.element>,
    result: Result,
  ): Variable | Sum {
    const { store } = extraction;
    if (items.length === 0) return new Sum();
    const position = safeIndex(extraction, index, items.length - 1, result);
    if (store.failed) return new Sum();
    if (position.isFixed()) return extraction.sum(items[position.min()]);

    const positions = position.values();
    // The index may have lost its last value without propagation having seen it yet.
    if (positions.length === 0) return new Sum();
    const isConstant = (at: number): boolean =>
      typeof items[at] === 'number' || extraction.view(items[at]).isFixed();
    if (positions.every(isConstant)) {
      const values = positions.map((at: number): number => {
        const item = items[at];
        return typeof item === 'number' ? item : extraction.view(item).min();
      });
      return postLookup(extraction, position, positions, values, result);
    }
    if (positions.length > LONG) {
      const views = positions.map((at: number): View => extraction.view(items[at]));
      return postLongSelection(extraction, position, positions, views, result);
    }
    position.encodeValues();
    const options = positions.map((at: number): Option => ({
      chosen: position.equals(at),
      view: extraction.view(items[at]),
    }));
    return postSelection(extraction, options, result);
  },
});
