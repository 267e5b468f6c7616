interface Platform {
  readonly setImmediate?: (action: () => void) => void;
}

let channel: MessageChannel | undefined;
const waiting: (() => void)[] = [];

/** Runs the action after a turn of the event loop. In browsers a timer would take 4 ms or more. */
export function afterTurn(action: () => void): void {
  const { setImmediate } = globalThis as Platform;
  if (setImmediate !== undefined) return void setImmediate(action);
  if (channel === undefined) {
    channel = new MessageChannel();
    channel.port1.onmessage = (): void => waiting.shift()?.();
  }
  waiting.push(action);
  channel.port2.postMessage(undefined);
}

/** Says whether a timer keeps the process alive, where there is a process. */
export function keepAlive(timer: unknown, keeps: boolean): void {
  (timer as { ref?(): void; unref?(): void })[keeps ? 'ref' : 'unref']?.();
}
