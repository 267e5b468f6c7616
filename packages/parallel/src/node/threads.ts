/// <reference types="node" />
import { Worker, parentPort } from 'node:worker_threads';
import type { Port, Thread, ThreadOptions } from '../messaging/thread.js';

export function startThread(
  { entry, heapMegabytes }: ThreadOptions,
  onLoss: (cause: Error) => void,
): Thread {
  // A thread inherits the flags of the process, and cannot start from a file under this one.
  const readsInput = process.execArgv.some((flag: string): boolean =>
    flag.startsWith('--input-type'),
  );
  const script = entry?.() as URL | string;
  const worker = new Worker(String(script).startsWith('file:') ? new URL(script) : script, {
    ...(readsInput && { execArgv: [] }),
    ...(heapMegabytes !== undefined && {
      resourceLimits: { maxOldGenerationSizeMb: heapMegabytes },
    }),
  });
  worker.on('error', onLoss);
  worker.on('exit', (code: number): void => onLoss(new Error(`it exited with code ${code}`)));
  return {
    post: (message: unknown): void => worker.postMessage(message),
    // A new listener makes the thread hold the process again.
    listen: (onMessage: (message: unknown) => void): void =>
      worker.on('message', onMessage).unref(),
    terminate: (): void => void worker.terminate(),
  };
}

export function portToParent(): Port {
  const port = parentPort;
  if (port === null) throw new Error('serveWorker must be called on a worker thread');
  return {
    post: (message: unknown): void => port.postMessage(message),
    listen: (onMessage: (message: unknown) => void): void => void port.on('message', onMessage),
  };
}
