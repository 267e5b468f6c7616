/** What filter level `medium` adds: rules that look at all the boxes, one axis at a time. */
import { type Operand, type Task, cumulative, kinds } from '@tutti-cp/concert';
import type { Extraction, Work } from '@tutti-cp/solver';
import type { BoxNode } from '../boxes/boxes.js';
import { EXTRACTION_WORK, type Item, type Packing, type Span, spansOf } from '../boxes/packing.js';
import { multiply, productOf, without } from './products.js';
import { postVolume } from './volume.js';
import { WastedSpace, hasFewSlices } from './wasted-space.js';

/** With more boxes than this, only their volume is looked at. */
export const MAX_BOXES_TO_PROJECT = 5000;

/** Present items lie inside `frame`. */
export function* postRelaxations(extraction: Extraction, packing: Packing, frame: BoxNode): Work {
  const { store } = extraction;
  // A box that may have a negative or undefined size is left out: these rules would forbid that.
  const isSound = (box: BoxNode): boolean =>
    box.args.sizes.every((size: Operand): boolean => extraction.view(size).min() >= 0) &&
    (!box.partial || store.isTrue(extraction.literal(box)));
  const items: Item[] = [];
  for (const item of packing.items) {
    if (isSound(item.member.box)) items.push(item);
    yield 1;
  }
  if (items.length < 2 || !isSound(frame) || store.failed) return;

  yield* postVolume(extraction, items, frame);
  if (items.length > MAX_BOXES_TO_PROJECT) return;
  const spans = spansOf(extraction, frame);
  const extents = spans.map(
    ({ start, end, endOffset }: Span): number => store.max(end) + endOffset - store.min(start),
  );
  const isExact = multiply(extents) * (items.length + 1) <= Number.MAX_SAFE_INTEGER;
  for (const axis of spans.keys()) {
    if (extraction.supports(kinds.cumulative))
      yield* postCumulative(extraction, items, frame, axis);
    if (isExact && hasFewSlices(items.length, extents[axis])) {
      store.post(new WastedSpace(store, items, spans, axis));
    }
    yield items.length;
  }
}

/** Seen along one axis, a box is a task that takes its cross-section (Aggoun and Beldiceanu, 1993). */
function* postCumulative(
  extraction: Extraction,
  items: readonly Item[],
  frame: BoxNode,
  axis: number,
): Work {
  const crossSection = ({ args }: BoxNode): Operand | undefined =>
    productOf(extraction, without(args.sizes, axis));
  const capacity = crossSection(frame);
  if (capacity === undefined || extraction.store.failed) return;
  const tasks: Task[] = [];
  const demands: Operand[] = [];
  for (const { member, presence } of items) {
    yield EXTRACTION_WORK;
    const demand = crossSection(member.box);
    if (demand === undefined) continue;
    demands.push(demand);
    tasks.push({
      start: member.box.args.origins[axis],
      duration: member.box.args.sizes[axis],
      presence: extraction.store.isTrue(presence) ? undefined : member.presence,
    });
  }
  extraction.enforce(cumulative(tasks, demands, capacity));
}
