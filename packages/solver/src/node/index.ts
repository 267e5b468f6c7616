export * from '../index.js';
export {
  type PluginPackage,
  installedPluginPackages,
  installedPlugins,
} from './installed-plugins.js';
