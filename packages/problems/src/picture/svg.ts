/** Builds SVG. Every string is escaped, so text from a file cannot become markup. */

/** An element. Only `tag` makes them. */
class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}
export type { Markup };

/** An attribute that is undefined is left out. */
export type Attributes = Readonly<Record<string, string | number | undefined>>;

/** Elements, text, or lists of them. */
export type Content = Markup | string | readonly Content[];

/** XML has no way to write these, not even escaped. */
const FORBIDDEN = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const GOLDEN_ANGLE = 137.508;

function escape(text: string): string {
  return text
    .replace(FORBIDDEN, '\uFFFD')
    .replace(/[&<>"']/g, (character: string): string => `&#${character.charCodeAt(0)};`);
}

function render(content: Content): string {
  if (typeof content === 'string') return escape(content);
  return content instanceof Markup ? content.source : content.map(render).join('');
}

/** An element, as in `tag('text', { x: 4, y: 12 }, name)`. Names must not come from a file. */
export function tag(name: string, attributes: Attributes, ...content: Content[]): Markup {
  let opening = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    opening += ` ${key}="${typeof value === 'number' ? Number(value.toFixed(3)) : escape(value)}"`;
  }
  const inside = render(content);
  return new Markup(inside === '' ? `<${opening}/>\n` : `<${opening}>${inside}</${name}>\n`);
}

/** A whole document on a white ground, with its size in pixels. */
export function svgDocument(
  title: string,
  width: number,
  height: number,
  ...content: Content[]
): string {
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': 'sans-serif',
    'font-size': 12,
  };
  const ground = tag('rect', { width, height, fill: 'white' });
  return tag('svg', attributes, tag('title', {}, title), ground, content).source;
}

/** Documents of `svgDocument` that have one size, in rows. */
export function gallery(title: string, documents: readonly string[]): string {
  const size = /width="([\d.]+)" height="([\d.]+)"/.exec(documents.at(0) ?? '');
  const [width, height] = size?.slice(1).map(Number) ?? [1, 1];
  const across = Math.max(
    1,
    Math.min(documents.length, Math.ceil(Math.sqrt((documents.length * height) / width))),
  );
  const frames = documents.map((source: string, i: number): Markup => {
    const transform = `translate(${width * (i % across)} ${height * Math.floor(i / across)})`;
    return tag('g', { transform }, new Markup(source));
  });
  return svgDocument(title, width * across, height * Math.ceil(documents.length / across), frames);
}

/** A colour for each index, far in hue from those of its neighbours. Lightness is in percent. */
export function colour(index: number, lightness: number = 70): string {
  return `hsl(${Math.round((index * GOLDEN_ANGLE) % 360)}, 60%, ${lightness}%)`;
}
