import type { FormatTable } from '../format.js';

export const schedulingFormats: FormatTable = {};
