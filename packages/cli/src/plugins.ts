import { type Plugin, allPlugins, installedPlugins } from '@tutti-cp/all';

/**
 * The plugins that the project around the working folder depends on. It may hold its own copies of
 * those that come with Tutti, which are left out.
 */
export async function projectPlugins(): Promise<Plugin[]> {
  const builtIn = new Set(allPlugins.map(({ name }: Plugin): string => name));
  return (await installedPlugins()).filter(({ name }: Plugin): boolean => !builtIn.has(name));
}
