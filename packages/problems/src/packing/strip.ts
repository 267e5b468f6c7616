import type { Solution } from '@tutti-cp/all';
import { quote } from '../input/text-reader.js';
import { tableOf } from '../csv.js';
import type { Format, Problem, Tunable, Table } from '../problem.js';
import { packingFault } from './strip-check.js';
import { type Placement, type StripItem, looksLikeStrip, readStrip } from './strip-file.js';
import { X, Y, stripModel } from './strip-model.js';
import { stripPicture } from './strip-picture.js';

export const format: Format = { recognise: looksLikeStrip, read };

function read(text: string): Problem {
  const strip = readStrip(text);
  const { model, boxes, notOverlap } = stripModel(strip);
  const heightOf = (solution: Solution): number => solution.objective as number;
  const placementsOf = (solution: Solution): Placement[] =>
    strip.items.map((item: StripItem, i: number): Placement => ({
      ...item,
      x: solution.value(boxes[i].getOrigin(X)),
      y: solution.value(boxes[i].getOrigin(Y)),
    }));

  return {
    model,

    warnings: strip.items
      .filter(({ width }: StripItem): boolean => width > strip.width)
      .slice(0, 1)
      .map(({ id }: StripItem): string => `item ${quote(id)} is wider than the strip`),
    configure: (solver: Tunable): void => void solver.setFilterLevel(notOverlap, 'medium'),
    check: (solution: Solution): string | undefined =>
      packingFault(strip.width, heightOf(solution), placementsOf(solution)),
    describe: (solution: Solution): string => placementsOf(solution).map(describeItem).join('\n'),
    toJson: (solution: Solution): unknown => ({
      width: strip.width,
      height: heightOf(solution),
      items: placementsOf(solution),
    }),
    toTable: (solution: Solution): Table => tableOf(placementsOf(solution)),
    picture: (solution: Solution): string =>
      stripPicture(strip.width, heightOf(solution), placementsOf(solution)),
  };
}

function describeItem({ id, width, height, x, y }: Placement): string {
  return `item ${/^[\w.-]+$/.test(id) ? id : quote(id)}: ${width} x ${height} at (${x}, ${y})`;
}
