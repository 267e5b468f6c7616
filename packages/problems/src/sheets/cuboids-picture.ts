/** Draws a load from the front, above and the right. `x` runs right, `y` up and `z` to the viewer. */
import { type Content, colour, svgDocument, tag } from '../picture/svg.js';
import type { Placed as InContainer } from './boxes-model.js';

type Placed = Omit<InContainer, 'bin'>;

type Vector = readonly number[];

/** How far left and down a step towards the viewer goes on the page. */
const LEFTWARDS = 0.5;
const DOWNWARDS = 0.35;
/** Three directions across the line of sight. Outlines that overlap in all of them overlap. */
const ACROSS: readonly Vector[] = [
  [1, 0, -LEFTWARDS],
  [0, 1, -DOWNWARDS],
  [DOWNWARDS, -LEFTWARDS, 0],
];
/** The faces to the right, on top and in front. */
const LIGHTNESS = [62, 84, 74];

/** In pixels. */
const LONGER_SIDE = 600;
const MARGIN = 28;
const HEADING = 52;
const MIN_WIDTH = 380;
const LEGEND_WIDTH = 170;
const LINE_HEIGHT = 20;
const MAX_LABEL = 20;
const INK = '#263238';

export function cuboidsPicture(title: string, container: Vector, boxes: readonly Placed[]): string {
  const [width, height, depth] = container;
  const [across, down] = [width + LEFTWARDS * depth, height + DOWNWARDS * depth];
  const scale = LONGER_SIDE / Math.max(across, down);
  const project = ([x, y, z]: Vector): string => {
    const left = MARGIN + scale * (x + LEFTWARDS * (depth - z));
    return `${left.toFixed(1)},${(HEADING + scale * (height - y + DOWNWARDS * z)).toFixed(1)}`;
  };
  const face = (box: Placed, axis: number, side: number, fill: string): Content =>
    tag('polygon', { points: cornersOf(box, axis, side).map(project).join(' '), fill });

  const names = [...new Set(boxes.map(({ name }: Placed): string => name))];
  const hold: Placed = { name: '', corner: [0, 0, 0], sizes: container };
  const drawBox = (box: Placed): Content =>
    tag(
      'g',
      {},
      tag('title', {}, `${box.name}: ${box.sizes.join('×')} at (${box.corner.join(', ')})`),
      LIGHTNESS.map((lightness: number, axis: number): Content =>
        face(box, axis, 1, colour(names.indexOf(box.name), lightness)),
      ),
    );
  const legendLeft = Math.ceil(across * scale) + 2 * MARGIN;
  const legend = names.slice(0, (down * scale) / LINE_HEIGHT);
  return svgDocument(
    title,
    Math.max(MIN_WIDTH, legendLeft + LEGEND_WIDTH),
    Math.ceil(down * scale) + HEADING + MARGIN,
    tag('text', { x: MARGIN, y: 30, 'font-size': 15, fill: INK }, title),
    tag(
      'g',
      { stroke: INK, 'stroke-width': 0.8, 'stroke-linejoin': 'round' },
      ['#e3e8eb', '#d5dce0', '#eef1f3'].map((fill: string, axis: number): Content =>
        face(hold, axis, 0, fill),
      ),
      backToFront(boxes).map(drawBox),
      tag(
        'g',
        { 'stroke-dasharray': '4 4', 'stroke-opacity': 0.5 },
        [0, 1, 2].map((axis: number): Content => face(hold, axis, 1, 'none')),
      ),
    ),
    legend.map((name: string, i: number): Content => drawKey(name, i, legendLeft)),
  );
}

function drawKey(name: string, index: number, x: number): Content {
  const y = HEADING + index * LINE_HEIGHT;
  const label = name.length > MAX_LABEL ? `${name.slice(0, MAX_LABEL - 1)}…` : name;
  return [
    tag('rect', { x, y, width: 13, height: 13, fill: colour(index, 74), stroke: INK }),
    tag('text', { x: x + 20, y: y + 11, fill: INK }, label),
  ];
}

/** The face at the start (`side` 0) or the end (1) of an axis. */
function cornersOf({ corner, sizes }: Placed, axis: number, side: number): Vector[] {
  return [
    [0, 0],
    [0, 1],
    [1, 1],
    [1, 0],
  ].map((steps: number[]): Vector =>
    steps
      .toSpliced(axis, 0, side)
      .map((step: number, i: number): number => corner[i] + step * sizes[i]),
  );
}

/** The painter's order: each box comes after those that it hides. */
function backToFront(boxes: readonly Placed[]): Placed[] {
  const order: Placed[] = [];
  const seen = new Set<Placed>();
  const visit = (box: Placed): void => {
    seen.add(box);
    for (const other of boxes) if (!seen.has(other) && hides(box, other)) visit(other);
    order.push(box);
  };
  for (const box of boxes) if (!seen.has(box)) visit(box);
  return order;
}

function hides(near: Placed, far: Placed): boolean {
  // Sizes with decimals add up inexactly, so faces that touch may seem to overlap a little.
  const almost = 1 - 1e-9;
  const isBeyond = (start: number, axis: number): boolean =>
    start >= far.corner[axis] + almost * far.sizes[axis];
  const overlaps = (direction: Vector): boolean => {
    let [apart, reach] = [0, 0];
    for (const [i, weight] of direction.entries()) {
      apart += weight * (2 * (near.corner[i] - far.corner[i]) + near.sizes[i] - far.sizes[i]);
      reach += Math.abs(weight) * (near.sizes[i] + far.sizes[i]);
    }
    return Math.abs(apart) < almost * reach;
  };
  return near.corner.some(isBeyond) && ACROSS.every(overlaps);
}
