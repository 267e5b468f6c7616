import type { FormatModule, FormatTable } from '../format.js';

export const packingFormats: FormatTable = {
  strip: { endings: ['.strip'], load: (): Promise<FormatModule> => import('./strip.js') },
};
