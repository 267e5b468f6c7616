/** Where buffers of open nodes are kept while they are not needed. Each method may throw. */
export interface Shelf {
  put(id: number, bytes: Uint8Array): void;
  /** Removes the buffer, and returns it. */
  take(id: number): Uint8Array;
  /** Removes all that are left. */
  close(): void;
}

export function shelfInMemory(): Shelf {
  const buffers = new Map<number, Uint8Array>();
  return {
    put: (id: number, bytes: Uint8Array): void => void buffers.set(id, bytes),
    take(id: number): Uint8Array {
      const bytes = buffers.get(id) as Uint8Array;
      buffers.delete(id);
      return bytes;
    },
    close: (): void => buffers.clear(),
  };
}
