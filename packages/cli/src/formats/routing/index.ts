import type { FormatTable } from '../format.js';

export const routingFormats: FormatTable = {};
