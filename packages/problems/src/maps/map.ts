import { type Content, type Markup, colour, svgDocument, tag } from '../picture/svg.js';
import type { Point } from './metrics.js';
import { scaledPlaces } from './scaling.js';
import { type Ways, cornersOf } from './ways.js';

/** The longer side of the map, and the room around it, in pixels. */
const EXTENT = 720;
const MARGIN = 28;
const HEADING = 36;
const MIN_WIDTH = 480;
const INK = '#1f2937';
const SINGLE_TOUR = '#2563eb';
const UNVISITED = '#9ca3af';

/** With more nodes than this, their names would hide the tour. */
const MAX_LABELLED = 40;
/** Arrows stand at least this many pixels apart along a tour, on legs that are long enough. */
const ARROW_SPACING = 110;

export interface Territory {
  readonly name: string;
  readonly ways: Ways;
  /** Where to draw the nodes, with `y` upwards. */
  readonly places: readonly Point[] | undefined;
  /** What the nodes are called, if not by their numbers. */
  readonly names?: readonly string[];
  /** The area of a node grows with its demand or score. */
  readonly amounts?: readonly number[];
  /** By default, the first node of each tour. */
  readonly depots?: readonly number[];
}

/** What is drawn below a map. */
export interface Annex {
  readonly height: number;
  draw(top: number, width: number): Content;
}

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly pixels: readonly Point[];
}

function frameOf(places: readonly Point[], leastWidth: number): Frame {
  const { low, high } = cornersOf(places);
  const [across, down] = [high.x - low.x, high.y - low.y];
  const scale = EXTENT / (Math.max(across, down) || 1);
  const width = Math.max(leastWidth, Math.ceil(across * scale) + 2 * MARGIN);
  const pixels = places.map(({ x, y }: Point): Point => ({
    x: (width - across * scale) / 2 + (x - low.x) * scale,
    y: HEADING + MARGIN + (high.y - y) * scale,
  }));
  return { width, height: Math.ceil(down * scale) + HEADING + 2 * MARGIN, pixels };
}

export function tourColour(index: number, tours: number): string {
  return tours === 1 ? SINGLE_TOUR : colour(index, 45);
}

/** Draws the tours over the nodes. One that comes back names its first node again. */
export function drawMap(
  { name, names, places, ways, amounts, depots }: Territory,
  caption: string,
  tours: readonly (readonly number[])[],
  annex?: Annex,
): string {
  const frame = frameOf(
    places ?? scaledPlaces(ways.matrix()),
    annex ? EXTENT + 2 * MARGIN : MIN_WIDTH,
  );
  const { width, height, pixels } = frame;
  const unit = Math.max(
    0.8,
    Math.min(
      4.5,
      Math.max(40 / Math.sqrt(pixels.length), Math.min(1.6, 80 / Math.sqrt(pixels.length))),
    ),
  );
  const largest = (amounts ?? []).reduce((a: number, b: number): number => Math.max(a, b), 1);
  const starts = new Set(depots ?? tours.map(([first]: readonly number[]): number => first));
  const colours = new Map<number, string>();

  const lines = tours.map((tour: readonly number[], index: number): Content => {
    const stroke = tourColour(index, tours.length);
    const corners = tour.map((node: number): Point => pixels[node]);
    for (const node of tour) colours.set(node, stroke);
    const isRound = tour[0] === tour.at(-1);
    const points = corners
      .slice(0, isRound ? -1 : undefined)
      .map(({ x, y }: Point): string => `${x.toFixed(1)},${y.toFixed(1)}`);
    return [
      tag(isRound ? 'polygon' : 'polyline', {
        points: points.join(' '),
        stroke,
        fill: isRound ? stroke : 'none',
      }),
      tag('path', { d: arrowsAlong(corners, 2 + 1.3 * unit), fill: stroke, 'fill-opacity': 1 }),
    ];
  });
  const nodeAt = ({ x, y }: Point, node: number): Markup => {
    const label = names?.[node] ?? `node ${node + 1}`;
    const title = tag('title', {}, `${label}${amounts ? `: ${amounts[node]}` : ''}`);
    if (starts.has(node))
      return tag('rect', { x: x - 7, y: y - 7, width: 14, height: 14, fill: INK }, title);
    const r = amounts ? unit * Math.sqrt(0.4 + (2.6 * amounts[node]) / largest) : unit;
    const fill = amounts || tours.length > 1 ? colours.get(node) : colours.has(node) && INK;
    return tag('circle', { cx: x, cy: y, r, fill: fill || UNVISITED }, title);
  };
  const order = [
    ...[...pixels.keys()].filter((node: number): boolean => !starts.has(node)),
    ...starts,
  ];
  const nodes = order.map((node: number): Markup => nodeAt(pixels[node], node));

  const labels = (pixels.length > MAX_LABELLED ? [] : (names ?? [])).map(
    (label: string, node: number): Markup => {
      const { x, y } = pixels[node];
      const [shift, anchor] = x < width / 2 ? [9, 'start'] : [-9, 'end'];
      return tag('text', { x: x + shift, y: y - 9, 'text-anchor': anchor }, label);
    },
  );

  const note = places === undefined ? ' (places estimated from the distances)' : '';
  return svgDocument(
    name || 'Tour',
    width,
    height + (annex?.height ?? 0),
    tag(
      'text',
      { x: MARGIN, y: HEADING - 4, 'font-size': 15, fill: INK },
      tag('tspan', { 'font-weight': 'bold' }, name),
      caption + note,
    ),
    tag(
      'g',
      { 'stroke-width': unit / 2.2, 'stroke-linejoin': 'round', 'fill-opacity': 0.08 },
      lines,
    ),
    tag('g', { stroke: 'white', 'stroke-width': unit / 4 }, nodes),
    tag('g', { fill: INK, stroke: 'white', 'stroke-width': 3, 'paint-order': 'stroke' }, labels),
    annex?.draw(height, width) ?? [],
  );
}

/** The path of arrowheads in the middles of legs, from the first that has room for one. */
function arrowsAlong(corners: readonly Point[], size: number): string {
  const arrows: string[] = [];
  for (let [i, since] = [1, Infinity]; i < corners.length; i++) {
    const [from, to] = [corners[i - 1], corners[i]];
    const length = Math.hypot(to.x - from.x, to.y - from.y);
    if ((since += length) < ARROW_SPACING || length < 3 * size) continue;
    const [x, y] = [((to.x - from.x) / length) * size, ((to.y - from.y) / length) * size];
    const at = (ahead: number, aside: number): string =>
      `${((from.x + to.x) / 2 + ahead * x + aside * y).toFixed(1)} ${((from.y + to.y) / 2 + ahead * y - aside * x).toFixed(1)}`;
    arrows.push(`M${at(0.7, 0)}L${at(-0.7, 0.55)}L${at(-0.7, -0.55)}z`);
    since = 0;
  }
  return arrows.join('');
}
