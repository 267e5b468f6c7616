/** Boxes in the engine's terms. */
import type { IntExpr, Operand } from '@tutti-cp/concert';
import {
  type Extraction,
  type Literal,
  Sum,
  TRUE,
  type Variable,
  type Work,
} from '@tutti-cp/solver';
import { type BoxNode, type Member, endsOf } from './boxes.js';

/** What `Store` and `Reason` have in common, so that one rule can both prune and explain. */
export interface Bounds {
  min(variable: Variable): number;
  max(variable: Variable): number;
}

/** A box along one axis. It ends at `end + endOffset`; with a fixed size, `end` is `start` itself. */
export interface Span {
  readonly start: Variable;
  readonly size: Variable;
  readonly end: Variable;
  readonly endOffset: number;
}

/** A box that must keep clear of the others if it is present. */
export interface Item {
  readonly member: Member;
  readonly presence: Literal;
  readonly spans: readonly Span[];
}

/** Where the present items lie along one axis, in every solution. */
export interface Limits {
  readonly start: number;
  readonly end: number;
}

/** The items of one non-overlap constraint. */
export interface Packing {
  readonly items: readonly Item[];
  /** One entry for each axis. */
  readonly limits: readonly Limits[];
}

/** What it takes to extract a box, or a pair of them. */
export const EXTRACTION_WORK = 16;

export function* extractPacking(
  extraction: Extraction,
  members: readonly Member[],
  container: BoxNode | undefined,
  guard: Literal,
): Work<Packing> {
  const items: Item[] = [];
  for (const member of members) {
    yield EXTRACTION_WORK;
    const own = member.presence === undefined ? TRUE : extraction.literal(member.presence);
    const presence = extraction.all([own, guard]);
    if (extraction.store.isFalse(presence)) continue;
    items.push({ member, presence, spans: spansOf(extraction, member.box) });
  }
  const limits = members[0].box.args.origins.map((_: Operand, axis: number): Limits => {
    if (container === undefined) return { start: -Infinity, end: Infinity };
    return {
      start: extraction.view(container.args.origins[axis]).min(),
      end: extraction.view(endsOf(container)[axis]).max(),
    };
  });
  return { items, limits };
}

export function spansOf(extraction: Extraction, box: BoxNode): Span[] {
  const { store } = extraction;
  return endsOf(box).map((end: IntExpr, axis: number): Span => {
    const start = extraction.variable(box.args.origins[axis]);
    const size = extraction.variable(box.args.sizes[axis]);
    if (store.isFixed(size)) return { start, size, end: start, endOffset: store.min(size) };
    let view = extraction.view(end);
    if (view.scale !== 1) {
      // A sum of two different variables gets a variable of its own.
      const copy = store.newVariable(store.min(size), store.max(size));
      extraction.postEqual(new Sum().add(1, size).add(-1, copy), 0);
      view = extraction.viewOfSum(new Sum().add(1, start).add(1, copy));
    }
    return { start, size, end: view.variable, endOffset: view.offset };
  });
}
