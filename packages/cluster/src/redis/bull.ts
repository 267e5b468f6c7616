import type * as Bull from 'bullmq';

type Entry = [string, unknown];

/** BullMQ. It is there once a connection has been made. */
export let bull: typeof Bull;

function helpers(): Entry[] {
  const names = Object.keys(globalThis).filter((name: string): boolean =>
    /^__[a-z][a-zA-Z]+$/.test(name),
  );
  return names
    .map((name: string): Entry => [name, Reflect.get(globalThis, name)])
    .filter(([, value]: Entry): boolean => typeof value === 'function');
}

/** Its copy of tslib puts `__extends` and the like among the host's globals, and does not need them there. */
export async function loadBull(): Promise<void> {
  if (bull !== undefined) return;
  const before = new Map(helpers());
  bull = await import('bullmq');
  for (const [name] of helpers()) {
    if (before.has(name)) Reflect.set(globalThis, name, before.get(name));
    else Reflect.deleteProperty(globalThis, name);
  }
}
