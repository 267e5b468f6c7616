import type { FormatModule, FormatTable } from '../format.js';

export const schedulingFormats: FormatTable = {
  jobshop: {
    endings: ['.jss', '.jsp'],
    load: (): Promise<FormatModule> => import('./job-shop.js'),
  },
  psplib: {
    endings: ['.sm'],
    load: (): Promise<FormatModule> => import('./project.js'),
  },
};
