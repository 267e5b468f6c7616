/** Packs all the boxes of a sheet into one container. */
import type { Solution } from '@tutti-cp/all';
import { hasHeader } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { tableOf } from '../csv.js';
import type { Format, Problem, Settings, Tunable, Table } from '../problem.js';
import type { Placement } from '../packing/strip-file.js';
import { stripPicture } from '../packing/strip-picture.js';
import { AXES, BOXES, type Cargo, type Item, readCargo } from './boxes-file.js';
import { type Placed, boxesModel } from './boxes-model.js';
import { cuboidsPicture } from './cuboids-picture.js';

/** Reasoning on volumes costs more than it gives for loads with more boxes. */
const MAX_FOR_MEDIUM_LEVEL = 60;

export const format: Format = {
  settings: ['container', 'rotate', 'decimal'],
  recognise: (text: string): boolean => hasHeader(text, BOXES),
  read,
};

function read(text: string, settings: Settings = {}): Problem {
  const cargo = readCargo(text, settings);
  const { items, scale } = cargo;
  const mayRotate = settings.rotate === true;
  const { model, notOverlap, placed } = boxesModel(cargo, mayRotate);

  const inUnits = (values: readonly number[]): number[] =>
    values.map((value: number): number => value / scale);
  const container = inUnits(cargo.container);
  const boxesOf = (solution: Solution): Placed[] =>
    placed(solution).map(({ name, corner, sizes }: Placed): Placed => ({
      name,
      corner: inUnits(corner),
      sizes: inUnits(sizes),
    }));
  const itemsOf = (solution: Solution): object[] =>
    boxesOf(solution).map(({ name, corner, sizes }: Placed): object => ({
      name,
      ...named(['x', 'y', 'z'], corner),
      ...named(AXES, sizes),
    }));
  const filled = Math.floor(1000 * shareFilled(cargo)) / 10;
  const title = `${items.length} boxes in ${container.join(' × ')}, ${filled}% filled`;
  return {
    model,
    warnings: [...cargo.warnings, ...obstacles(cargo, mayRotate)],
    configure(solver: Tunable): void {
      if (items.length <= MAX_FOR_MEDIUM_LEVEL) solver.setFilterLevel(notOverlap, 'medium');
    },
    check: (solution: Solution): string | undefined => faultOf(cargo, placed(solution), mayRotate),
    describe: (solution: Solution): string => boxesOf(solution).map(describeBox).join('\n'),
    toTable: (solution: Solution): Table => tableOf(itemsOf(solution)),
    toJson: (solution: Solution): unknown => ({
      container: named(AXES, container),
      items: itemsOf(solution),
    }),
    picture: (solution: Solution): string =>
      container.length === 3
        ? cuboidsPicture(title, container, boxesOf(solution))
        : stripPicture(container[0], container[1], boxesOf(solution).map(asRectangle), title),
  };
}

function named(keys: readonly string[], values: readonly number[]): Record<string, number> {
  return Object.fromEntries(
    values.map((value: number, i: number): [string, number] => [keys[i], value]),
  );
}

function describeBox({ name, corner, sizes }: Placed): string {
  return `${name}: ${sizes.join(' x ')} at (${corner.join(', ')})`;
}

function asRectangle({ name, corner: [x, y], sizes: [width, height] }: Placed): Placement {
  return { id: name, x, y, width, height };
}

function shareFilled({ container, items }: Cargo): number {
  const volume = (sizes: readonly number[]): number =>
    sizes.reduce((product: number, size: number): number => product * size);
  const total = items.reduce((sum: number, { sizes }: Item): number => sum + volume(sizes), 0);
  return total / volume(container);
}

/** Sizes in a form in which it does not matter how a box is turned, if it may be. */
function shapeOf(sizes: readonly number[], mayRotate: boolean): readonly number[] {
  return mayRotate ? sizes.toSorted((a: number, b: number): number => a - b) : sizes;
}

/** The plain reasons why there is no packing. */
function obstacles(cargo: Cargo, mayRotate: boolean): string[] {
  const fits = ({ sizes }: Item, turned: boolean): boolean =>
    shapeOf(sizes, turned).every(
      (size: number, axis: number): boolean => size <= shapeOf(cargo.container, turned)[axis],
    );
  const misfit = cargo.items.find((item: Item): boolean => !fits(item, mayRotate));
  if (misfit !== undefined) {
    const advice = fits(misfit, true) ? ', unless you give --rotate' : '';
    return [`${quote(misfit.name)} does not fit into the container${advice}`];
  }
  const share = shareFilled(cargo);
  return share > 1 ? [`the boxes take ${Math.ceil(100 * share)}% of the container's room`] : [];
}

function faultOf(cargo: Cargo, boxes: readonly Placed[], mayRotate: boolean): string | undefined {
  for (const [i, { name, corner, sizes }] of boxes.entries()) {
    if (shapeOf(sizes, mayRotate).join() !== shapeOf(cargo.items[i].sizes, mayRotate).join()) {
      return `${quote(name)} has other sizes than in the file`;
    }
    const sticksOut = (start: number, axis: number): boolean =>
      start < 0 || start + sizes[axis] > cargo.container[axis];
    if (corner.some(sticksOut)) return `${quote(name)} sticks out of the container`;
    for (const other of boxes.slice(0, i)) {
      const meets = (start: number, axis: number): boolean =>
        start < corner[axis] + sizes[axis] && corner[axis] < start + other.sizes[axis];
      if (other.corner.every(meets)) return `${quote(other.name)} and ${quote(name)} overlap`;
    }
  }
  return undefined;
}
