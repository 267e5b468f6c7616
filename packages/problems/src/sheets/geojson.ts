/** The points of a GeoJSON feature collection (RFC 7946). */
import { JsonField } from '../input/json-field.js';
import { parseJson } from '../input/json.js';
import { MAX_PLACES } from '../maps/ways.js';
import type { Format, Problem, Settings } from '../problem.js';
import { MAP_SETTINGS, type Waypoint, waypointsProblem } from './map-export.js';

export const format: Format = {
  settings: MAP_SETTINGS,
  recognise: (text: string): boolean =>
    /^\s*\{/.test(text) && /"type"\s*:\s*"FeatureCollection"/.test(text),
  read(text: string, settings: Settings = {}): Problem {
    const features = new JsonField(parseJson(text), '').at('features').items(MAX_PLACES);
    const isPoint = (feature: JsonField): boolean =>
      feature.at('geometry').optional()?.at('type').text() === 'Point';
    const others = [...features.keys()].filter((i: number): boolean => !isPoint(features[i]));
    const warnings =
      others.length === 0
        ? []
        : [
            `passed over, as they are no points: ${others.map((i: number): string => `features[${i}]`).join(', ')}`,
          ];
    return waypointsProblem(features.filter(isPoint).map(waypointOf), 'point', settings, warnings);
  },
};

function waypointOf(feature: JsonField): Waypoint {
  const coordinates = feature.at('geometry').at('coordinates');
  const [longitude, latitude] = coordinates.items();
  if (latitude === undefined) throw coordinates.error('needs a longitude and a latitude');
  const properties = new Map<string, string>();
  for (const [key, { value }] of feature.at('properties').optional()?.entries() ?? [])
    if (typeof value !== 'object') properties.set(key, String(value));
  return {
    latitude: String(latitude.number(-90, 90)),
    longitude: String(longitude.number(-180, 180)),
    properties,
  };
}
