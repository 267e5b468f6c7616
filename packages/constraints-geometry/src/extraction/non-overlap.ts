/** The extractors of the two non-overlap constraints, and what each filter level posts. */
import {
  type ArgsOf,
  type Constraint,
  type IntExpr,
  MAX_VALUE,
  type Operand,
  and,
  kinds,
  max,
  or,
} from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  TRUE,
  extractConstraint,
  reachesLevel,
} from '@tutti-cp/solver';
import { postRelaxations } from '../energy/relaxations.js';
import { offerPacking } from '../search/pack.js';
import { ForbiddenRegions } from '../separation/forbidden-regions.js';
import { hasFewPairs, postPairs } from '../separation/pairs.js';
import { type BoxNode, type Member, asExpression, endsOf, overlaps } from './boxes.js';
import { extractPacking } from './packing.js';

type NotOverlap = ArgsOf<typeof kinds.boxNotOverlap>;
type Disjoint = ArgsOf<typeof kinds.disjointBoxes>;

export const notOverlapExtractor: Extension = extractConstraint(kinds.boxNotOverlap, {
  postIf(
    extraction: Extraction,
    { container }: NotOverlap,
    guard: Literal,
    level: FilterLevel,
  ): void {
    const members = contentsOf(extraction, container);
    // What the model requires anyway comes first, so that those boxes are known to be inside.
    const required = new Set(extraction.constraints);
    for (const { presence } of members) {
      if (presence !== undefined && required.has(presence)) extraction.enforce(presence);
    }
    postNonOverlap(extraction, members, container, guard, level);
  },

  postNotIf: (extraction: Extraction, { container }: NotOverlap, guard: Literal): void =>
    extraction.enforce(someOverlap(contentsOf(extraction, container)), guard),
});

export const disjointExtractor: Extension = extractConstraint(kinds.disjointBoxes, {
  defaultFilterLevel: 'medium',

  postIf(extraction: Extraction, args: Disjoint, guard: Literal, level: FilterLevel): void {
    extraction.enforce(and(args.boxes), guard);
    postNonOverlap(extraction, membersOf(args), undefined, guard, level);
  },

  postNotIf: (extraction: Extraction, args: Disjoint, guard: Literal): void =>
    extraction.enforce(and(args.boxes).implies(someOverlap(membersOf(args))), guard),
});

function postNonOverlap(
  extraction: Extraction,
  members: readonly Member[],
  container: BoxNode | undefined,
  guard: Literal,
  level: FilterLevel,
): void {
  const { store } = extraction;
  if (members.length === 0 || store.failed) return;
  const packing = extractPacking(extraction, members, container, guard);
  const usesPairs = hasFewPairs(packing);
  if (usesPairs) postPairs(store, packing);
  if (!usesPairs || reachesLevel(level, 'extended'))
    store.post(new ForbiddenRegions(store, packing));
  if (guard !== TRUE) return;

  offerPacking(extraction, packing);
  if (!reachesLevel(level, 'medium')) return;
  const frame = container ?? boundingBox(extraction, members);
  if (frame !== undefined) postRelaxations(extraction, packing, frame);
}

/** Each box that the model relates to the container, once. */
function contentsOf(extraction: Extraction, container: BoxNode): Member[] {
  const members = new Map<BoxNode, Member>();

  for (const presence of extraction.model.occurrences(kinds.boxContains)) {
    const { args } = presence;
    if (args.container === container) members.set(args.box, { box: args.box, presence });
  }
  return [...members.values()];
}

function membersOf({ boxes, strict }: Disjoint): Member[] {
  const isPositive = (size: Operand): Constraint => asExpression(size).gt(0);
  return boxes.map((box: BoxNode): Member => ({
    box,
    presence: strict ? undefined : and(box.args.sizes.map(isPositive)),
  }));
}

function someOverlap(members: readonly Member[]): Constraint {
  const collide = (first: Member, second: Member): Constraint =>
    and([
      ...[first, second].flatMap(({ presence }: Member): Constraint | [] => presence ?? []),
      ...first.box.args.origins.map((_: Operand, axis: number): Constraint =>
        overlaps(first.box, second.box, axis),
      ),
    ]);
  return or(
    members.flatMap((second: Member, i: number): Constraint[] =>
      members.slice(0, i).map((first: Member): Constraint => collide(first, second)),
    ),
  );
}

/** A container for boxes that have none, which shrinks with their domains; nothing if it is vast. */
function boundingBox(extraction: Extraction, members: readonly Member[]): BoxNode | undefined {
  const origins: number[] = [];
  const sizes: Operand[] = [];
  for (const axis of members[0].box.args.origins.keys()) {
    const ends = members.map(({ box }: Member): IntExpr => endsOf(box)[axis]);
    let least = Infinity;
    let greatest = -Infinity;
    for (const [i, { box }] of members.entries()) {
      least = Math.min(least, extraction.view(box.args.origins[axis]).min());
      greatest = Math.max(greatest, extraction.sum(ends[i]).max(extraction.store));
    }
    if (Math.max(greatest, greatest - least) > MAX_VALUE) return undefined;
    origins.push(least);
    sizes.push(max(ends).minus(least));
  }
  const frame = kinds.box.create({ origins, sizes }) as BoxNode;
  extraction.enforce(frame);
  return frame;
}
