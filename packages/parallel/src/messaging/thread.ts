/** What threads in Node and in browsers have in common. */

export interface ThreadOptions {
  /** In Node, the module that a thread runs. It calls `serveWorker`. */
  readonly entry?: () => URL | string;
  /** In a browser, starts that module. Bundlers follow `new Worker(new URL(…, import.meta.url))`. */
  readonly createWorker?: () => object;
  /** In Node, the most that each worker's heap may take. */
  readonly heapMegabytes?: number;
}

/** One end of the line between two threads. */
export interface Port {
  post(message: unknown): void;
  listen(onMessage: (message: unknown) => void): void;
}

export interface Thread extends Port {
  terminate(): void;
}

/**
 * The first message to a thread. Where memory can be shared, the bell counts the orders sent, so that
 * a worker can tell without leaving its search that there are none.
 */
export interface Greeting {
  readonly bell: Int32Array | undefined;
}
