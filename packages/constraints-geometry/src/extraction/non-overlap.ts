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
} from '@tutti-cp/concert';
import { asExpression } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  TRUE,
  type Work,
  extractConstraint,
  opposite,
  reachesLevel,
} from '@tutti-cp/solver';
import { MAX_BOXES_TO_PROJECT, postRelaxations } from '../energy/relaxations.js';
import { offerPacking } from '../search/pack.js';
import { ForbiddenRegions } from '../separation/forbidden-regions.js';
import { hasFewPairs, postPairs } from '../separation/pairs.js';
import { type BoxNode, type Member, endsOf } from '../boxes/boxes.js';
import { Contents } from './contents.js';
import { MAX_BOXES_TO_DECOMPOSE, postOverlap, someOverlap } from './overlap.js';
import { EXTRACTION_WORK, extractPacking } from '../boxes/packing.js';

type NotOverlap = ArgsOf<typeof kinds.boxNotOverlap>;
type Disjoint = ArgsOf<typeof kinds.disjointBoxes>;

export const notOverlapExtractor: Extension = extractConstraint(kinds.boxNotOverlap, {
  postIf: (
    extraction: Extraction,
    { container }: NotOverlap,
    guard: Literal,
    level: FilterLevel,
  ): void => extraction.inSteps(postInContainer(extraction, container, guard, level)),

  postNotIf: (extraction: Extraction, { container }: NotOverlap, guard: Literal): void =>
    extraction.inSteps(postNotInContainer(extraction, container, guard)),
});

export const disjointExtractor: Extension = extractConstraint(kinds.disjointBoxes, {
  defaultFilterLevel: 'medium',

  postIf: (extraction: Extraction, args: Disjoint, guard: Literal, level: FilterLevel): void =>
    extraction.inSteps(postDisjoint(extraction, args, guard, level)),

  postNotIf: (extraction: Extraction, args: Disjoint, guard: Literal): void =>
    extraction.inSteps(postNotDisjoint(extraction, args, guard)),
});

function* postInContainer(
  extraction: Extraction,
  container: BoxNode,
  guard: Literal,
  level: FilterLevel,
): Work {
  const contents = extraction.state(Contents.create);
  const members = yield* contents.of(container);
  // What the model requires anyway comes first, so that those boxes are known to be inside.
  for (const { presence } of members) {
    if (presence !== undefined && contents.isRequired(presence)) extraction.enforce(presence);
    yield EXTRACTION_WORK;
  }
  yield* postNonOverlap(extraction, members, container, guard, level);
}

function* postNotInContainer(extraction: Extraction, container: BoxNode, guard: Literal): Work {
  const members = yield* extraction.state(Contents.create).of(container);
  if (members.length <= MAX_BOXES_TO_DECOMPOSE) {
    extraction.enforce(someOverlap(members), guard);
    return yield members.length ** 2 * EXTRACTION_WORK;
  }
  const packing = yield* extractPacking(extraction, members, undefined, TRUE);
  yield* postOverlap(extraction.store, packing, guard);
}

function* postDisjoint(
  extraction: Extraction,
  args: Disjoint,
  guard: Literal,
  level: FilterLevel,
): Work {
  for (const box of args.boxes) {
    extraction.enforce(box, guard);
    yield EXTRACTION_WORK;
  }
  yield* postNonOverlap(extraction, yield* membersOf(args), undefined, guard, level);
}

function* postNotDisjoint(extraction: Extraction, args: Disjoint, guard: Literal): Work {
  const { store } = extraction;
  const members = yield* membersOf(args);
  if (members.length <= MAX_BOXES_TO_DECOMPOSE) {
    extraction.enforce(and(args.boxes).implies(someOverlap(members)), guard);
    return yield members.length ** 2 * EXTRACTION_WORK;
  }
  const clash = store.newLiteral();
  const ways = [opposite(guard), clash];
  for (const box of args.boxes) {
    const isNowhere = store.newLiteral();
    extraction.forbid(box, isNowhere);
    ways.push(isNowhere);
    yield EXTRACTION_WORK;
  }
  store.addClause(ways);
  yield* postOverlap(store, yield* extractPacking(extraction, members, undefined, TRUE), clash);
}

function* postNonOverlap(
  extraction: Extraction,
  members: readonly Member[],
  container: BoxNode | undefined,
  guard: Literal,
  level: FilterLevel,
): Work {
  const { store } = extraction;
  if (members.length === 0 || store.failed) return;
  const packing = yield* extractPacking(extraction, members, container, guard);
  const usesPairs = hasFewPairs(extraction, packing);
  if (usesPairs) yield* postPairs(extraction, packing);
  if (!usesPairs || reachesLevel(level, 'extended')) {
    store.post(new ForbiddenRegions(store, packing));
    yield members.length;
  }
  if (guard !== TRUE) return;

  offerPacking(extraction, packing);
  yield members.length;
  if (!reachesLevel(level, 'medium')) return;
  const frame = container ?? (yield* boundingBox(extraction, members));
  if (frame !== undefined) yield* postRelaxations(extraction, packing, frame);
}

function* membersOf({ boxes, strict }: Disjoint): Work<Member[]> {
  const isPositive = (size: Operand): Constraint => asExpression(size).gt(0);
  const members: Member[] = [];
  for (const box of boxes) {
    members.push({ box, presence: strict ? undefined : and(box.args.sizes.map(isPositive)) });
    yield 1;
  }
  return members;
}

/** A container for boxes that have none, which with few shrinks with their domains; nothing if it is vast. */
function* boundingBox(
  extraction: Extraction,
  members: readonly Member[],
): Work<BoxNode | undefined> {
  const shrinks = members.length <= MAX_BOXES_TO_PROJECT;
  const origins: number[] = [];
  const sizes: Operand[] = [];
  for (const axis of members[0].box.args.origins.keys()) {
    const ends = members.map(({ box }: Member): IntExpr => endsOf(box)[axis]);
    let least = Infinity;
    let greatest = -Infinity;
    for (const [i, { box }] of members.entries()) {
      least = Math.min(least, extraction.view(box.args.origins[axis]).min());
      greatest = Math.max(greatest, extraction.sum(ends[i]).max(extraction.store));
      yield EXTRACTION_WORK;
    }
    if (Math.max(greatest, greatest - least) > MAX_VALUE) return undefined;
    origins.push(least);
    sizes.push(shrinks ? max(ends).minus(least) : Math.max(0, greatest - least));
  }
  const frame = kinds.box.create({ origins, sizes }) as BoxNode;
  extraction.enforce(frame);
  return frame;
}
