import { type Markup, colour, svgDocument, tag } from '../picture/svg.js';
import type { Point } from './metrics.js';
import { scaledPlaces } from './scaling.js';
import type { TsplibFile } from './tsplib-file.js';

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

interface Territory extends Pick<
  TsplibFile,
  'name' | 'places' | 'distances' | 'amounts' | 'depot'
> {
  /** What the nodes are called, if not by their numbers. */
  readonly names?: readonly string[];
}

interface Frame {
  readonly width: number;
  readonly height: number;
  readonly pixels: readonly Point[];
}

function frameOf(places: readonly Point[]): Frame {
  const xs = places.map(({ x }: Point): number => x);
  const ys = places.map(({ y }: Point): number => y);
  const left = Math.min(...xs);
  const top = Math.max(...ys);
  const across = Math.max(...xs) - left;
  const down = top - Math.min(...ys);
  const scale = EXTENT / (Math.max(across, down) || 1);
  const width = Math.max(MIN_WIDTH, Math.ceil(across * scale) + 2 * MARGIN);
  const pixels = places.map(({ x, y }: Point): Point => ({
    x: (width - across * scale) / 2 + (x - left) * scale,
    y: HEADING + MARGIN + (top - y) * scale,
  }));
  return { width, height: Math.ceil(down * scale) + HEADING + 2 * MARGIN, pixels };
}

/** Draws the tours over the nodes. The area of a node grows with its demand or score. */
export function drawMap(
  { name, names, places, distances, amounts, depot }: Territory,
  caption: string,
  tours: readonly (readonly number[])[],
): string {
  const { width, height, pixels } = frameOf(places ?? scaledPlaces(distances));
  const unit = Math.max(1.6, Math.min(4.5, 40 / Math.sqrt(pixels.length)));
  const largest = Math.max(1, ...(amounts ?? []));
  const colours = new Map<number, string>();

  const lines = tours.map((tour: readonly number[], index: number): Markup => {
    const stroke = tours.length === 1 ? SINGLE_TOUR : colour(index, 45);
    for (const node of tour) colours.set(node, stroke);
    const corners = tour.map(
      (node: number): string => `${pixels[node].x.toFixed(1)},${pixels[node].y.toFixed(1)}`,
    );
    return tag('polygon', { points: corners.join(' '), stroke, fill: stroke });
  });
  const nodes = pixels.map(({ x, y }: Point, node: number): Markup => {
    const label = names?.[node] ?? `node ${node + 1}`;
    const title = tag('title', {}, `${label}${amounts ? `: ${amounts[node]}` : ''}`);
    if (node === depot) {
      return tag('rect', { x: x - 7, y: y - 7, width: 14, height: 14, fill: INK }, title);
    }
    const r = amounts ? unit * Math.sqrt(0.4 + (2.6 * amounts[node]) / largest) : unit;
    const fill = amounts ? (colours.get(node) ?? UNVISITED) : INK;
    return tag('circle', { cx: x, cy: y, r, fill }, title);
  });

  const labels = (pixels.length > MAX_LABELLED ? [] : (names ?? [])).map(
    (label: string, node: number): Markup => {
      const { x, y } = pixels[node];
      const [shift, anchor] = x < width / 2 ? [7, 'start'] : [-7, 'end'];
      return tag('text', { x: x + shift, y: y - 7, 'text-anchor': anchor }, label);
    },
  );

  const note = places === undefined ? ' (places estimated from the distances)' : '';
  return svgDocument(
    name || 'Tour',
    width,
    height,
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
  );
}
