import { type Content, colour, svgDocument, tag } from '../picture/svg.js';
import type { Placement } from './strip-file.js';

/** In pixels. */
const LONGER_SIDE = 640;
const MARGIN = 44;
const MIN_WIDTH = 340;
const CHARACTER_WIDTH = 7.5;
const LINE_HEIGHT = 14;
const INK = '#263238';
const FAINT_INK = '#607d8b';

/** The strip with its floor at the bottom. What stays empty is hatched. */
export function stripPicture(
  stripWidth: number,
  stripHeight: number,
  placements: readonly Placement[],
  heading?: string,
): string {
  const scale = LONGER_SIDE / Math.max(stripWidth, stripHeight);
  const width = stripWidth * scale;
  const height = stripHeight * scale;
  const area = placements.reduce(
    (sum: number, item: Placement): number => sum + item.width * item.height,
    0,
  );
  const filled = area === 0 ? 0 : Math.floor((1000 * area) / (stripWidth * stripHeight)) / 10;
  const title =
    heading ?? `${placements.length} items in a height of ${stripHeight}, ${filled}% filled`;
  const ids = [...new Set(placements.map(({ id }: Placement): string => id))];
  const pageWidth = Math.ceil(Math.max(MIN_WIDTH, width) + 2 * MARGIN);
  const mark = (x: number, y: number, anchor: string, value: number): Content =>
    tag('text', { x, y, 'text-anchor': anchor, fill: FAINT_INK }, `${value}`);
  const hatching = tag(
    'pattern',
    {
      id: 'empty',
      width: 6,
      height: 6,
      patternUnits: 'userSpaceOnUse',
      patternTransform: 'rotate(45)',
    },
    tag('rect', { width: 1.5, height: 6, fill: '#cfd8dc' }),
  );

  return svgDocument(
    title,
    pageWidth,
    Math.ceil(height + 2 * MARGIN),
    tag('defs', {}, hatching),
    tag(
      'text',
      { x: pageWidth / 2, y: 27, 'text-anchor': 'middle', 'font-size': 15, fill: INK },
      title,
    ),
    tag(
      'g',
      { transform: `translate(${Math.round((pageWidth - width) / 2)} ${MARGIN})` },
      tag('rect', { width, height, fill: 'url(#empty)' }),
      placements.map((item: Placement): Content =>
        drawItem(item, ids.indexOf(item.id), scale, height),
      ),
      tag('rect', { width, height, fill: 'none', stroke: INK, 'stroke-width': 1.5 }),
      mark(-6, 8, 'end', stripHeight),
      mark(-6, height + LINE_HEIGHT, 'end', 0),
      mark(width, height + LINE_HEIGHT + 2, 'middle', stripWidth),
    ),
  );
}

function drawItem(item: Placement, index: number, scale: number, floor: number): Content {
  const width = item.width * scale;
  const height = item.height * scale;
  const x = item.x * scale;
  const y = floor - item.y * scale - height;
  const size = `${item.width}×${item.height}`;
  const fits = (text: string, lines: number): boolean =>
    text.length * CHARACTER_WIDTH + 2 <= width && lines * LINE_HEIGHT <= height;
  const label = (text: string, shift: number, fontSize: number): Content =>
    tag(
      'text',
      {
        x: x + width / 2,
        y: y + height / 2 + shift,
        'text-anchor': 'middle',
        'font-size': fontSize,
        fill: INK,
      },
      text,
    );
  const hasSize = fits(size, 2.4);
  const outline = Math.min(1, width / 8, height / 8);
  return tag(
    'g',
    {},
    tag('title', {}, `${item.id}: ${size} at (${item.x}, ${item.y})`),
    tag('rect', {
      x,
      y,
      width,
      height,
      fill: colour(index, 78),
      stroke: INK,
      'stroke-width': outline,
    }),
    fits(item.id, 1)
      ? [label(item.id, hasSize ? -1 : 4, 12), hasSize ? label(size, 12, 10) : []]
      : [],
  );
}
