import type { FormatTable } from '../format.js';

export const packingFormats: FormatTable = {};
