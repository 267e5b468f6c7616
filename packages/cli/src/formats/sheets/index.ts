import type { FormatModule, FormatTable } from '../format.js';

export const sheetFormats: FormatTable = {
  points: { endings: [], load: (): Promise<FormatModule> => import('./points.js') },
  boxes: { endings: [], load: (): Promise<FormatModule> => import('./boxes.js') },
};
