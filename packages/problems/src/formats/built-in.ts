import type { FormatEntry, FormatModule } from '../problem.js';

function entry(name: string, endings: string[], load: FormatEntry['load']): FormatEntry {
  return { name, endings, load };
}

/** The formats with a layout of their own. */
export const LAYOUTS: readonly FormatEntry[] = [
  entry('fzn', ['.fzn', '.fzn.json'], (): Promise<FormatModule> => import('../models/flatzinc.js')),
  entry('model', ['.model.json'], (): Promise<FormatModule> => import('../models/saved-model.js')),
  entry('tsplib', ['.tsp', '.atsp'], (): Promise<FormatModule> => import('../routing/salesman.js')),
  entry('oplib', ['.oplib'], (): Promise<FormatModule> => import('../routing/orienteering.js')),
  entry('cvrp', ['.vrp'], (): Promise<FormatModule> => import('../routing/vehicles.js')),
  entry('vrptw', [], (): Promise<FormatModule> => import('../fleets/solomon.js')),
  entry('pdptw', [], (): Promise<FormatModule> => import('../fleets/li-lim.js')),
  entry('vroom', ['.vroom.json'], (): Promise<FormatModule> => import('../fleets/vroom.js')),
  entry(
    'jobshop',
    ['.jss', '.jsp'],
    (): Promise<FormatModule> => import('../scheduling/job-shop.js'),
  ),
  entry(
    'fjsp',
    ['.fjs', '.fjsp'],
    (): Promise<FormatModule> => import('../scheduling/flexible-shop.js'),
  ),
  entry('psplib', ['.sm', '.mm'], (): Promise<FormatModule> => import('../scheduling/psplib.js')),
  entry('patterson', ['.rcp'], (): Promise<FormatModule> => import('../scheduling/patterson.js')),
  entry('roster', [], (): Promise<FormatModule> => import('../rosters/roster.js')),
  entry('geojson', ['.geojson'], (): Promise<FormatModule> => import('../sheets/geojson.js')),
  entry('gpx', ['.gpx'], (): Promise<FormatModule> => import('../sheets/gpx.js')),
  entry('strip', ['.strip'], (): Promise<FormatModule> => import('../packing/strip.js')),
];

export const SHEETS: readonly FormatEntry[] = [
  entry('points', [], (): Promise<FormatModule> => import('../sheets/points.js')),
  entry('boxes', [], (): Promise<FormatModule> => import('../sheets/boxes.js')),
  entry('matrix', [], (): Promise<FormatModule> => import('../sheets/matrix.js')),
  entry('tasks', [], (): Promise<FormatModule> => import('../sheets/tasks.js')),
];

export function formatNames(entries: readonly FormatEntry[] = [...LAYOUTS, ...SHEETS]): string[] {
  return entries.map(({ name }: FormatEntry): string => name);
}
