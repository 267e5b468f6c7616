/** Packs all the boxes of a sheet into one container, or into the fewest. */
import type { Solution } from '@tutti-cp/all';
import { tableOf } from '../csv.js';
import { recognitionOf } from '../input/sheet.js';
import type { Placement } from '../packing/strip-file.js';
import { stripPicture } from '../packing/strip-picture.js';
import { gallery } from '../picture/svg.js';
import type { Format, Problem, Settings, Table, Tunable } from '../problem.js';
import { faultOf, obstacles, shareFilled } from './boxes-check.js';
import { AXES, BOXES, readCargo } from './boxes-file.js';
import { type Placed, boxesModel } from './boxes-model.js';
import { cuboidsPicture } from './cuboids-picture.js';

/** Reasoning on volumes costs more than it gives for loads with more boxes. */
const MAX_FOR_MEDIUM_LEVEL = 60;

export const format: Format = {
  settings: ['container', 'rotate', 'fewest', 'kerf', 'supported', 'decimal', 'column'],
  ...recognitionOf(BOXES),
  read,
};

function read(text: string, settings: Settings = {}): Problem {
  const cargo = readCargo(text, settings);
  const { items, scale, isFewest, notes } = cargo;
  const { model, notOverlap, placed, hint } = boxesModel(cargo, settings.timeLimit ?? Infinity);

  const inUnits = (values: readonly number[]): number[] =>
    values.map((value: number): number => value / scale);
  const container = inUnits(cargo.container);
  /** The boxes of each container that is used. */
  const loadsOf = (solution: Solution): Placed[][] => {
    const loads: Placed[][] = isFewest ? [] : [[]];
    for (const box of placed(solution))
      (loads[box.bin] ??= []).push({
        ...box,
        corner: inUnits(box.corner),
        sizes: inUnits(box.sizes),
      });
    return loads.filter(Boolean);
  };
  const itemsOf = (solution: Solution): object[] =>
    loadsOf(solution).flatMap((boxes: Placed[], bin: number): object[] =>
      boxes.map(({ name, corner, sizes }: Placed): object => ({
        name,
        ...(isFewest && { container: bin + 1 }),
        ...named(['x', 'y', 'z'], corner),
        ...named(AXES, sizes),
      })),
    );
  const titleOf = (boxes: readonly Placed[], bin: number): string => {
    const filled = Math.floor(1000 * shareFilled(container, boxes) + 1e-9) / 10;
    return `${isFewest ? `container ${bin + 1}: ` : ''}${boxes.length} boxes in ${container.join(' × ')}, ${filled}% filled`;
  };
  const describeLoad = (boxes: readonly Placed[], bin: number): string =>
    isFewest
      ? [titleOf(boxes, bin), ...boxes.map(describeBox)].join('\n  ')
      : boxes.map(describeBox).join('\n');
  const drawLoad = (boxes: readonly Placed[], bin: number): string =>
    container.length === 3
      ? cuboidsPicture(titleOf(boxes, bin), container, boxes)
      : stripPicture(container[0], container[1], boxes.map(asRectangle), titleOf(boxes, bin));
  return {
    ...{ model, hint, notes },
    warnings: [...cargo.warnings, ...obstacles(cargo)],
    configure(solver: Tunable): void {
      if (items.length <= MAX_FOR_MEDIUM_LEVEL) solver.setFilterLevel(notOverlap, 'medium');
    },
    check: (solution: Solution): string | undefined => faultOf(cargo, placed(solution)),
    describe: (solution: Solution): string => loadsOf(solution).map(describeLoad).join('\n'),
    toTable: (solution: Solution): Table => tableOf(itemsOf(solution)),
    toJson: (solution: Solution): unknown => ({
      container: named(AXES, container),
      items: itemsOf(solution),
    }),
    picture(solution: Solution): string {
      const pictures = loadsOf(solution).map(drawLoad);
      return isFewest ? gallery(`${pictures.length} containers`, pictures) : pictures[0];
    },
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
