/// <reference types="node" />
import { randomBytes } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Shelf } from '../open-nodes/shelf.js';

/** A file for each buffer. Their names have a random part, so that solves can share a prefix. */
export function shelfOnDisk(prefix: string): Shelf {
  const stem = resolve(`${prefix}${randomBytes(6).toString('hex')}`);
  const pathOf = (id: number): string => `${stem}-${id}.nodes`;
  const written = new Set<number>();
  const remove = (id: number): void => {
    written.delete(id);
    rmSync(pathOf(id), { force: true });
  };
  const close = (): void => {
    process.off('exit', close);
    for (const id of written) {
      try {
        remove(id);
      } catch {
        // It could not be written either, and that error is the one to tell.
      }
    }
  };
  process.on('exit', close);
  return {
    put(id: number, bytes: Uint8Array): void {
      written.add(id);
      writeFileSync(pathOf(id), bytes, { flag: 'wx', mode: 0o600 });
    },
    take(id: number): Uint8Array {
      const bytes = readFileSync(pathOf(id));
      remove(id);
      return bytes;
    },
    close,
  };
}
