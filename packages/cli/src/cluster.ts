/** The commands that use Redis. Nothing else loads this module. */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type Plugin, allPlugins, threads } from '@tutti-cp/all';
import { cluster, startWorker } from '@tutti-cp/cluster';
import { interruption } from './interruption.js';
import { projectPlugins } from './plugins.js';

/** For `tutti solve --cluster`. */
export function clusterPlugin(url: string, id: string | undefined): Plugin {
  const name = id ?? randomUUID();
  const plugin = cluster(url, { id: name });
  if (id === undefined) console.error(`To reattach to this solve, add: --solve-id ${name}`);
  return plugin;
}

/** `tutti worker`. */
export async function work(url: string, workers: number | undefined): Promise<void> {
  const plugins = [...allPlugins, ...(await projectPlugins())];
  const log = (line: string): void => console.error(line);
  const worker = await startWorker(url, { plugins, workers, transport: threads(), log });
  await once(interruption(), 'abort');
  await worker.close();
}
