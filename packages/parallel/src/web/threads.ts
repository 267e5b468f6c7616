import type { Port, Thread, ThreadOptions } from '../messaging/thread.js';
import { SCRIPT_ADVICE } from '../script-advice.js';

export function startThread(
  { createWorker }: ThreadOptions,
  onLoss: (cause: Error) => void,
): Thread {
  const worker = createWorker?.() as Worker;
  worker.onerror = (event: ErrorEvent): void => {
    event.preventDefault();
    onLoss(new Error(event.message || `its script could not be loaded: ${SCRIPT_ADVICE}`));
  };
  return { ...portOf(worker), terminate: (): void => worker.terminate() };
}

export function portToParent(): Port {
  return portOf(self as unknown as Worker);
}

function portOf(end: Pick<Worker, 'postMessage' | 'onmessage'>): Port {
  return {
    post: (message: unknown): void => end.postMessage(message),
    listen(onMessage: (message: unknown) => void): void {
      end.onmessage = ({ data }: MessageEvent): void => onMessage(data);
    },
  };
}

export function importPlugin(module: string): Promise<object> {
  return import(/* @vite-ignore */ /* webpackIgnore: true */ module);
}
