/** Made-up problems, each as the text of a file that `tutti solve` would read too. */
import type { ReadOptions } from 'tutti-cp/problems';

export interface Sample {
  readonly title: string;
  readonly summary: string;
  readonly fileName: string;
  readonly options?: ReadOptions;
  lines(): string[];
}

/** Gives a whole number from `min` to `max`. */
type Dice = (min: number, max: number) => number;

/** Park and Miller's generator, so that every visitor sees the same problems. */
function dice(seed: number): Dice {
  let state = seed;
  return (min: number, max: number): number => {
    state = (state * 48271) % 2147483647;
    return min + (state % (max - min + 1));
  };
}

function numbered(count: number, line: (number: number) => string): string[] {
  return Array.from({ length: count }, (_: unknown, i: number): string => line(i + 1));
}

function tour(): string[] {
  const roll = dice(11);
  const place = (stop: number): string => `Stop ${stop},${roll(0, 1600)},${roll(0, 900)}`;
  return ['name,x,y', ...numbered(200, place)];
}

function deliveries(): string[] {
  const roll = dice(5);
  const place = (node: number): string =>
    node === 1 ? '1 800 450' : `${node} ${roll(0, 1600)} ${roll(0, 900)}`;
  return [
    ...['NAME: Deliveries', 'TYPE: CVRP', 'DIMENSION: 81', 'CAPACITY: 100', 'VEHICLES: 9'],
    ...['EDGE_WEIGHT_TYPE: EUC_2D', 'NODE_COORD_SECTION', ...numbered(81, place)],
    'DEMAND_SECTION',
    ...numbered(81, (node: number): string => `${node} ${node === 1 ? 0 : roll(1, 15)}`),
  ];
}

function packing(): string[] {
  const roll = dice(3);
  return [
    '32',
    '60',
    ...numbered(32, (id: number): string => `${id} ${roll(3, 14)} ${roll(3, 12)}`),
  ];
}

function load(): string[] {
  return [
    'name,width,height,depth,quantity',
    'Washer,60,85,60,4',
    'Fridge,60,170,60,2',
    'Oven,60,60,55,4',
    'Television,110,70,20,3',
    'Microwave,50,30,40,8',
    'Kettle,25,30,25,10',
  ];
}

function schedule(): string[] {
  const [jobs, machines] = [20, 20];
  const roll = dice(7);
  const job = (): string => {
    const left = [...new Array<number>(machines).keys()];
    const step = (): string => `${left.splice(roll(0, left.length - 1), 1)[0]} ${roll(10, 99)}`;
    return numbered(machines, step).join(' ');
  };
  return [`${jobs} ${machines}`, ...numbered(jobs, job)];
}

export const SAMPLES: readonly Sample[] = [
  {
    title: 'Tour',
    summary: 'A round trip of 200 places',
    fileName: 'tour.csv',
    lines: tour,
  },
  {
    title: 'Deliveries',
    summary: 'Routes for vans to 80 customers',
    fileName: 'vans.vrp',
    lines: deliveries,
  },
  {
    title: 'Packing',
    summary: '32 rectangles in the least height',
    fileName: 'parts.strip',
    lines: packing,
  },
  {
    title: 'Loading',
    summary: '31 boxes into one van',
    fileName: 'load.csv',
    options: { container: '300x170x120' },
    lines: load,
  },
  {
    title: 'Schedule',
    summary: '20 jobs on 20 machines',
    fileName: 'shop.jss',
    lines: schedule,
  },
];
