/** The commands that use Redis. Nothing else loads this module. */
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { type Plugin, allPlugins, threads } from '@tutti-cp/all';
import { cancelSolve, cluster, listSolves, startWorker } from '@tutti-cp/cluster';
import { interruption } from './interruption.js';
import { type PluginFlags, projectPlugins } from './plugins.js';

/** The seconds of silence up to which a coordinator counts as there. */
const ATTENDED = 3;

/** For `tutti solve --cluster`. */
export function clusterPlugin(url: string, id: string | undefined): Plugin {
  const name = id ?? randomUUID();
  const plugin = cluster(url, { id: name });
  if (id === undefined) console.error(`To reattach to this solve, add: --solve-id ${name}`);
  return plugin;
}

/** `tutti worker`. */
export async function work(
  url: string,
  { workers, ...flags }: { readonly workers?: number } & PluginFlags,
): Promise<void> {
  const plugins = [...allPlugins, ...(await projectPlugins(flags))];
  const log = (line: string): void => console.error(line);
  const signal = interruption();
  const worker = await startWorker(url, { plugins, workers, transport: threads(), log });
  if (!signal.aborted) await once(signal, 'abort');
  await worker.close();
}

/** `tutti cluster list`. */
export async function list(url: string): Promise<void> {
  const solves = await listSolves(url);
  if (solves.length === 0) console.log('There are no solves.');
  for (const { id, unattendedSeconds, objective } of solves) {
    const state =
      unattendedSeconds > ATTENDED ? `without a coordinator for ${unattendedSeconds} s` : 'running';
    console.log(`${id}: ${state}${objective === undefined ? '' : `, best ${objective}`}`);
  }
}

/** `tutti cluster cancel`. */
export async function cancel(url: string, ids: readonly string[]): Promise<void> {
  for (const id of ids) await cancelSolve(url, id);
}
