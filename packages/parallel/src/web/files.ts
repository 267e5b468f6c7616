import type { Shelf } from '../open-nodes/shelf.js';

export function shelfOnDisk(_prefix: string): Shelf {
  throw new Error('there is no disk here; pass false for useDisk');
}
