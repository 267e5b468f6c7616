/** Two pictures for samples, as SVG. */

export type Spot = readonly [x: number, y: number];

export interface Bar {
  readonly row: string;
  readonly start: number;
  readonly end: number;
  readonly label: string;
  /** Bars of one kind have one colour. */
  readonly kind: number;
}

const [WIDTH, MARGIN, ROW, LABELS] = [720, 16, 34, 80];

/** Each route is a line through its spots. */
export function drawRoutes(routes: readonly (readonly Spot[])[]): string {
  const extent = (axis: number): number =>
    Math.max(1, ...routes.flat().map((spot: Spot): number => spot[axis]));
  const scale = (WIDTH - 2 * MARGIN) / extent(0);
  const shapes = routes.map((route: readonly Spot[], i: number): string => {
    const points = route.map(([x, y]: Spot): Spot => [MARGIN + scale * x, MARGIN + scale * y]);
    const dots = points
      .slice(1, -1)
      .map(([x, y]: Spot): string => `<circle cx="${x}" cy="${y}" r="4"/>`);
    const [x, y] = points[0];
    return `<polyline points="${points.join(' ')}" fill="none" stroke="${colour(i, 48)}" stroke-width="2"/>
      <g fill="${colour(i, 48)}">${dots.join('')}</g><rect x="${x - 7}" y="${y - 7}" width="14" height="14"/>`;
  });
  return svgOf(2 * MARGIN + scale * extent(1), shapes);
}

/** A Gantt chart, with its rows in the order of their names. */
export function drawBars(bars: readonly Bar[]): string {
  const rows = [...new Set(bars.map(({ row }: Bar): string => row))].sort();
  const scale = (WIDTH - LABELS - MARGIN) / Math.max(1, ...bars.map(({ end }: Bar): number => end));
  const text = (x: number, y: number, words: string): string =>
    `<text x="${x}" y="${y + 19}" text-anchor="middle">${words.replace(/[&<>]/g, (sign: string): string => `&#${sign.charCodeAt(0)};`)}</text>`;
  const shapes = bars.map(({ row, start, end, label, kind }: Bar): string => {
    const [x, y, width] = [
      LABELS + scale * start,
      MARGIN + ROW * rows.indexOf(row),
      scale * (end - start),
    ];
    const box = `<rect x="${x}" y="${y}" width="${width}" height="${ROW - 6}" fill="${colour(kind, 76)}" stroke="white"/>`;
    return box + (width > 7 * label.length ? text(x + width / 2, y, label) : '');
  });
  const names = rows.map((row: string, i: number): string =>
    text(LABELS / 2, MARGIN + ROW * i, row),
  );
  return svgOf(2 * MARGIN + ROW * rows.length, [...names, ...shapes]);
}

function colour(index: number, lightness: number): string {
  return `hsl(${(215 + index * 137.5) % 360}, 62%, ${lightness}%)`;
}

function svgOf(height: number, shapes: readonly string[]): string {
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="13">${shapes.join('')}</svg>`;
}
