import {
  type Plugin,
  type PluginPackage,
  allPlugins,
  installedPluginPackages,
} from '@tutti-cp/all';
import { requireModules } from './modules.js';

/** Whether to load plugins, and from which project. The default is that around the working folder. */
export interface PluginFlags {
  readonly plugins?: boolean;
  readonly project?: string;
}

/** A package whose plugins are loaded. */
export interface LoadedPackage extends Omit<PluginPackage, 'load'> {
  readonly plugins: readonly Plugin[];
}

/** The packages with plugins that the project depends on. It may hold its own copies of those that come with Tutti, which are left out. */
export async function pluginPackages({
  plugins = true,
  project,
}: PluginFlags): Promise<LoadedPackage[]> {
  const isForeign = ({ name }: Plugin | PluginPackage): boolean =>
    allPlugins.every((own: Plugin): boolean => own.name !== name);
  const loaded: LoadedPackage[] = [];
  for (const each of plugins ? installedPluginPackages(project).filter(isForeign) : []) {
    requireModules();
    loaded.push({ ...each, plugins: (await each.load()).filter(isForeign) });
  }
  return loaded;
}

export async function projectPlugins(flags: PluginFlags): Promise<Plugin[]> {
  return (await pluginPackages(flags)).flatMap(
    ({ plugins }: LoadedPackage): readonly Plugin[] => plugins,
  );
}
