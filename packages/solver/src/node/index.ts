export * from '../index.js';
export { installedPlugins } from './installed-plugins.js';
