import { type Content, colour, svgDocument, tag } from '../picture/svg.js';
import { type Roster, isBroken, surplusOf } from './roster-check.js';
import type { Cover, Person, Request, Shift, Ward } from './roster-file.js';

const [LEFT, TOP, CELL, MARGIN, LEAST_WIDTH] = [90, 72, 24, 24, 560];
const [INK, GREY, RED] = ['#333', '#777', '#c00'];
const MAX_LABEL = 12;

/** A row for each person, with broken wishes framed; below, for each shift, where it has too few or too many. */
export function rosterPicture(ward: Ward, roster: Roster, title: string): string {
  const { days, shifts, staff, requests, cover } = ward;
  const rows = staff.length + 0.5 + shifts.length;
  const box = (row: number, day: number): Record<string, number> => ({
    x: LEFT + day * CELL + 1,
    y: TOP + row * CELL + 1,
    width: CELL - 2,
    height: CELL - 2,
    rx: 3,
  });
  const write = (row: number, day: number, text: string, fill: string = INK): Content =>
    tag(
      'text',
      {
        x: LEFT + (day + 0.5) * CELL,
        y: TOP + (row + 0.5) * CELL + 4,
        'text-anchor': 'middle',
        'font-size': 11,
        'pointer-events': 'none',
        fill,
      },
      [...text].slice(0, 3).join(''),
    );
  const label = (row: number, text: string): Content =>
    tag(
      'text',
      { x: LEFT - 8, y: TOP + (row + 0.5) * CELL + 4, 'text-anchor': 'end', fill: INK },
      [...text].slice(0, MAX_LABEL).join(''),
    );
  const drawDay = (_: unknown, day: number): Content => [
    day % 7 >= 5
      ? tag('rect', {
          x: LEFT + day * CELL,
          y: TOP - 36,
          width: CELL,
          height: rows * CELL + 36,
          fill: '#f0f0f0',
        })
      : [],
    write(-1.6, day, String(day), GREY),
    write(-1, day, 'MTWTFSS'[day % 7]),
  ];
  const drawPerson = ({ id, daysOff }: Person, row: number): Content => [
    label(row, id),
    daysOff.map((day: number): Content => write(row, day, '×', GREY)),
    roster[row].map((shift: number, day: number): Content =>
      shift < 0
        ? []
        : [
            tag('rect', { ...box(row, day), fill: colour(shift + 1, 80) }),
            write(row, day, shifts[shift].id),
          ],
    ),
  ];
  const drawWish = ({ person, day, shift, weight, isOn }: Request): Content =>
    tag(
      'rect',
      { ...box(person, day), fill: 'transparent', stroke: RED, 'stroke-width': 2 },
      tag(
        'title',
        {},
        `${staff[person].id} wished ${isOn ? 'for' : 'to be spared'} ${shifts[shift].id} (weight ${weight})`,
      ),
    );
  const drawCover = (each: Cover): Content => {
    const surplus = surplusOf(each, roster);
    return write(
      staff.length + 0.5 + each.shift,
      each.day,
      surplus === 0 ? '·' : surplus > 0 ? `+${surplus}` : `−${-surplus}`,
      surplus < 0 ? RED : GREY,
    );
  };
  const bottom = TOP + rows * CELL;
  return svgDocument(
    title,
    Math.max(LEAST_WIDTH, LEFT + days * CELL + MARGIN),
    bottom + 2 * MARGIN,
    tag('text', { x: LEFT, y: 24, 'font-size': 15, 'font-weight': 'bold', fill: INK }, title),
    Array.from({ length: days }, drawDay),
    staff.map(drawPerson),
    requests.filter((request: Request): boolean => isBroken(request, roster)).map(drawWish),
    shifts.map(({ id }: Shift, i: number): Content => label(staff.length + 0.5 + i, `cover ${id}`)),
    cover.map(drawCover),
    tag(
      'text',
      { x: LEFT, y: bottom + MARGIN, fill: GREY },
      'red frame: a broken wish; ×: a fixed day off',
    ),
  );
}
