import type { FormatModule, FormatTable } from '../format.js';

export const routingFormats: FormatTable = {
  tsplib: {
    endings: ['.tsp', '.atsp'],
    load: (): Promise<FormatModule> => import('./salesman.js'),
  },
  oplib: {
    endings: ['.oplib'],
    load: (): Promise<FormatModule> => import('./orienteering.js'),
  },
  cvrp: {
    endings: ['.vrp'],
    load: (): Promise<FormatModule> => import('./vehicles.js'),
  },
};
