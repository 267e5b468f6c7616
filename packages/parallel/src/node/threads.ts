/// <reference types="node" />
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { Worker, parentPort } from 'node:worker_threads';
import type { Port, Thread, ThreadOptions } from '../messaging/thread.js';
import { SCRIPT_ADVICE } from '../script-advice.js';

export function startThread(
  { entry, heapMegabytes }: ThreadOptions,
  onLoss: (cause: Error) => void,
): Thread {
  // A thread inherits the flags of the process, and cannot start from a file under this one.
  const readsInput = process.execArgv.some((flag: string): boolean =>
    flag.startsWith('--input-type'),
  );
  const script = entry?.() as URL | string;
  const isFile = String(script).startsWith('file:');
  if (isFile && !existsSync(new URL(script)))
    throw new Error(`its script ${script} is missing: ${SCRIPT_ADVICE}`);
  const worker = new Worker(isFile ? new URL(script) : script, {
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

/** A thread does not inherit the loader that runs a program's TypeScript, so such a plugin gets tsx or Vite from its own project. */
export async function importPlugin(module: string): Promise<object> {
  const load = <Exports>(url: string): Promise<Exports> =>
    import(/* @vite-ignore */ /* webpackIgnore: true */ url);
  if (!/^file:.*\.[cm]?tsx?$/.test(module)) return load(module);
  const find = (name: string, from: string = module): string | undefined => {
    try {
      return pathToFileURL(createRequire(from).resolve(name)).href;
    } catch {
      return undefined;
    }
  };
  const tsx = find('tsx/package.json');
  if (tsx !== undefined) {
    (await load<{ register(): void }>(new URL('dist/esm/api/index.mjs', tsx).href)).register();
    return load(module);
  }
  const vite = find('vite') ?? find('vite', find('vitest/package.json'));
  if (vite !== undefined) {
    const { runnerImport } = await load<{
      runnerImport(path: string): Promise<{ module: object }>;
    }>(vite);
    return (await runnerImport(module)).module;
  }
  return load<object>(module).catch((error: Error): never => {
    throw new Error(`${error.message}; it is TypeScript, so compile it, or install tsx beside it`);
  });
}
