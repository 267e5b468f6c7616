/** The waypoints of a GPX file, or if it has none, the points of its routes. */
import { type Attributes, type Decode, type Locate, Parser } from 'saxen';
import { InputError } from '../input/input-error.js';
import { requireLength } from '../input/rows.js';
import { quote } from '../input/text-reader.js';
import type { Format, Problem, Settings } from '../problem.js';
import { MAP_SETTINGS, type Waypoint, waypointsProblem } from './map-export.js';

export const format: Format = {
  settings: MAP_SETTINGS,
  recognise: (text: string): boolean => /^\s*</.test(text) && /<gpx[\s>]/.test(text),
  read(text: string, settings: Settings = {}): Problem {
    requireLength(text);
    const { wpt, rtept, trkpt } = pointsOf(text);
    const passed = trkpt.length + (wpt.length > 0 ? rtept.length : 0);
    const warnings = passed === 0 ? [] : [`passed over: ${passed} points of routes and tracks`];
    return waypointsProblem(wpt.length > 0 ? wpt : rtept, 'waypoint', settings, warnings);
  },
};

function pointsOf(text: string): Record<string, Waypoint[]> {
  const points: Record<string, Waypoint[]> = { wpt: [], rtept: [], trkpt: [] };
  const open: string[] = [];
  let properties = new Map<string, string>();
  const isPoint = (tag: string = ''): boolean => Object.hasOwn(points, tag);
  const addText = (part: string): void => {
    if (open.at(-1) === 'name' && isPoint(open.at(-2)))
      properties.set('name', (properties.get('name') ?? '') + part);
  };
  const refuse = ({ message }: Error, locate: Locate): never => {
    throw new InputError(
      `invalid XML: ${quote(message)}`,
      Math.min(locate().line + 1, text.split('\n').length),
    );
  };
  const parser = new Parser();
  parser.on('openTag', (tag: string, attributes: () => Attributes): void => {
    open.push(tag);
    if (!isPoint(tag)) return;
    const { lat = '', lon = '' } = attributes();
    properties = new Map();
    points[tag].push({ latitude: lat, longitude: lon, properties });
  });
  parser.on('closeTag', (): unknown => open.pop());
  parser.on('text', (part: string, decode: Decode): void => addText(decode(part)));
  parser.on('cdata', addText);
  parser.on('error', refuse);
  parser.parse(text.trimEnd());
  return points;
}
