import { Box, type Constraint, type IntVar, Model } from '@tutti-cp/all';
import { normalPositions, widen } from './reductions.js';
import type { Rectangle, Strip } from './strip-file.js';

type Item = Box<IntVar, number>;

export const X = 0;
export const Y = 1;

export interface StripModel {
  readonly model: Model;
  /** One for each item of the file, and perhaps wider than that. */
  readonly boxes: readonly Item[];
  readonly notOverlap: Constraint;
}

/** Packs the items, unturned, into the least height. Of packings that are alike it keeps few. */
export function stripModel({ width, items: given }: Strip): StripModel {
  const items = widen(given, width);
  const widths = items.map((item: Rectangle): number => item.width);
  const ceiling = items.reduce((total: number, item: Rectangle): number => total + item.height, 0);

  const model = new Model();
  const height = model.intVar(0, ceiling, 'height');
  const strip = new Box([0, 0], [width, height]);
  const boxes = items.map((item: Rectangle, i: number): Item => {
    const positions = normalPositions(widths, i, width);
    const x = positions === undefined ? model.intVar(0, width) : model.intVar(positions);
    return new Box([x, model.intVar(0, ceiling)], [item.width, item.height]);
  });
  const notOverlap = strip.getNotOverlapConstraint();
  model.add(boxes.map((box: Item): Constraint => strip.contains(box)));
  model.add(notOverlap).minimize(height);

  // An item that fills the width cuts the packing in two, so it may as well lie on the floor.
  let floor = 0;
  for (const box of boxes.filter((each: Item): boolean => each.getSize(X) === width)) {
    model.add(box.getOrigin(Y).eq(floor));
    floor += box.getSize(Y);
  }

  const groups = groupBySize(boxes.filter((each: Item): boolean => each.getSize(X) < width));
  model.add(groups.flatMap(inReadingOrder));

  // What lies above those can be mirrored both ways, which puts one item into the lower left quarter.
  const unique = groups.filter((group: Item[]): boolean => group.length === 1).flat();
  const largest = unique.sort((a: Item, b: Item): number => areaOf(b) - areaOf(a)).at(0);
  if (largest !== undefined) {
    const [x, y] = [largest.getOrigin(X), largest.getOrigin(Y)];
    model.add(x.times(2).le(width - largest.getSize(X)));
    model.add(y.times(2).le(height.plus(floor - largest.getSize(Y))));
  }
  return { model, boxes, notOverlap };
}

function areaOf(box: Item): number {
  return box.getSize(X) * box.getSize(Y);
}

function groupBySize(boxes: readonly Item[]): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const box of boxes) {
    const key = `${box.getSize(X)} ${box.getSize(Y)}`;
    if (groups.get(key)?.push(box) === undefined) groups.set(key, [box]);
  }
  return [...groups.values()];
}

/** Items of one size can swap places, so they go from bottom to top, and then from left to right. */
function inReadingOrder(group: readonly Item[]): Constraint[] {
  return group.slice(1).flatMap((next: Item, i: number): Constraint[] => {
    const [x, y] = [group[i].getOrigin(X), group[i].getOrigin(Y)];
    const isLeft = x.plus(next.getSize(X)).le(next.getOrigin(X));
    return [y.le(next.getOrigin(Y)), y.lt(next.getOrigin(Y)).or(isLeft)];
  });
}
