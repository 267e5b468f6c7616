interface Platform {
  readonly setImmediate?: (action: () => void) => void;
}

let channel: MessageChannel | undefined;
const waiting: (() => void)[] = [];

/**
 * Resolves after a turn of the event loop, in the order of the calls. In browsers a timer would take
 * 4 ms or more, and far longer in a hidden tab.
 */
export function nextTurn(): Promise<void> {
  return new Promise((resolve: () => void): void => {
    const { setImmediate } = globalThis as Platform;
    if (setImmediate !== undefined) return void setImmediate(resolve);
    if (channel === undefined) {
      channel = new MessageChannel();
      channel.port1.onmessage = (): void => waiting.shift()?.();
    }
    waiting.push(resolve);
    channel.port2.postMessage(undefined);
  });
}
