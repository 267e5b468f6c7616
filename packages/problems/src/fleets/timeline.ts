import { type Annex, tourColour } from '../maps/map.js';
import { type Content, tag } from '../picture/svg.js';
import { ticksOf } from '../picture/ticks.js';
import type { Trip } from './fleet-file.js';

const LEFT = 110;
const RIGHT = 36;
const FOOT = 56;
/** The height of a row: with few, and with so many that they get no labels. */
const ROW = { most: 20, labelled: 12, least: 3, total: 900 } as const;
const MAX_LABEL = 14;
const INK = '#333';

/** A row for each vehicle: a line while it drives, dots while it waits, and a bar for each service. */
export function timelineOf(
  trips: readonly Trip[],
  timeOf: (time: number) => number | string,
): Annex {
  const pitch = Math.max(ROW.least, Math.min(ROW.most, ROW.total / trips.length));
  const first = trips.reduce(
    (least: number, { departure }: Trip): number => Math.min(least, departure),
    Infinity,
  );
  const last = trips.reduce(
    (most: number, { finish }: Trip): number => Math.max(most, finish),
    first + 1,
  );
  return {
    height: Math.ceil(pitch * trips.length) + FOOT,
    draw(top: number, width: number): Content {
      const x = (time: number): number =>
        LEFT + ((time - first) * (width - LEFT - RIGHT)) / (last - first);
      const bottom = top + pitch * trips.length;
      const tick = (time: number): Content => [
        tag('line', { x1: x(time), x2: x(time), y1: top - 4, y2: bottom + 4, stroke: '#e2e2e2' }),
        tag(
          'text',
          { x: x(time), y: bottom + 18, 'text-anchor': 'middle', fill: INK },
          String(timeOf(time)),
        ),
      ];
      const row = ({ vehicle, departure, finish, visits }: Trip, index: number): Content => {
        const [y, fill] = [top + (index + 0.5) * pitch, tourColour(index, trips.length)];
        const stretch = (from: number, to: number, stroke: string, dashes?: string): Content =>
          tag('line', {
            x1: x(from),
            x2: x(to),
            y1: y,
            y2: y,
            stroke,
            'stroke-width': Math.min(2, pitch / 4),
            'stroke-dasharray': dashes,
          });
        const visit = ({ stop, wait, arrival, departure: end }: Trip['visits'][0]): Content => [
          wait > 0 ? stretch(arrival - wait, arrival, 'white', '3 2') : [],
          tag(
            'rect',
            {
              x: x(arrival),
              y: y - 0.35 * pitch,
              width: Math.max(1.5, x(end) - x(arrival)),
              height: 0.7 * pitch,
              fill,
              stroke: 'white',
              'stroke-width': 0.5,
            },
            tag('title', {}, `${stop.name}: ${timeOf(arrival)} to ${timeOf(end)}`),
          ),
        ];
        const label = /^\d+$/.test(vehicle.name)
          ? `route ${index + 1}`
          : [...vehicle.name].slice(0, MAX_LABEL).join('');
        return [
          pitch >= ROW.labelled
            ? tag('text', { x: LEFT - 8, y: y + 4, 'text-anchor': 'end', fill: INK }, label)
            : [],
          stretch(departure, finish, fill),
          visits.map(visit),
        ];
      };
      const legend = 'line: driving; dots: waiting; bar: service';
      return [
        ticksOf(first, last, typeof timeOf(0) === 'string').map(tick),
        trips.map(row),
        tag('text', { x: LEFT, y: bottom + 40, fill: '#777' }, legend),
      ];
    },
  };
}
