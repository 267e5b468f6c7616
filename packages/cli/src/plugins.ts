import {
  type Plugin,
  type PluginPackage,
  allPlugins,
  installedPluginPackages,
} from '@tutti-cp/all';

/** Whether to load plugins, and from which project. The default is that around the working folder. */
export interface PluginFlags {
  readonly plugins?: boolean;
  readonly project?: string;
}

/** The packages with plugins that the project depends on. It may hold its own copies of those that come with Tutti, which are left out. */
export async function pluginPackages({
  plugins = true,
  project,
}: PluginFlags): Promise<PluginPackage[]> {
  const builtIn = new Set(allPlugins.map(({ name }: Plugin): string => name));
  const packages = plugins
    ? await installedPluginPackages(project, (name: string): boolean => builtIn.has(name))
    : [];
  return packages.map((each: PluginPackage): PluginPackage => ({
    ...each,
    plugins: each.plugins.filter(({ name }: Plugin): boolean => !builtIn.has(name)),
  }));
}

export async function projectPlugins(flags: PluginFlags): Promise<Plugin[]> {
  return (await pluginPackages(flags)).flatMap(
    ({ plugins }: PluginPackage): readonly Plugin[] => plugins,
  );
}
