import { fromAnotherCopy } from '@tutti-cp/concert/structure';
import type { DependencyContainer } from 'tsyringe';
// Its index demands a polyfill on the host's `Reflect`, which only its decorators use.
import { instance as container } from 'tsyringe/dist/cjs/dependency-container.js';
import { SolverError } from '../errors.js';
import { type Extension, ExtensionPoint, PLUGIN_API_VERSION, type Plugin } from './plugin.js';

/** A value at an extension point, and the name of the plugin that it came from. */
export interface Contribution<Value> {
  readonly plugin: string;
  readonly value: Value;
}

/** What a set of plugins contributes. Each registry has its own container. */
export class Registry {
  readonly plugins: readonly Plugin[];
  private readonly container: DependencyContainer = container.createChildContainer();

  /** @internal The same plugin may be listed twice; two different ones with one name may not. */
  constructor(plugins: readonly Plugin[]) {
    this.plugins = [...new Set(plugins)];
    const names = new Set<string>();
    for (const plugin of this.plugins) {
      requireUsable(plugin);
      if (names.has(plugin.name)) {
        throw new SolverError(
          `two different plugins are named "${plugin.name}"; is the package installed twice?`,
        );
      }
      names.add(plugin.name);
      for (const { point, value } of plugin.extensions) {
        this.container.register(point.token, { useValue: { plugin: plugin.name, value } });
      }
    }
  }

  /** @internal */
  contributions<Value>(point: ExtensionPoint<Value>): Contribution<Value>[] {
    return this.container.isRegistered(point.token) ? this.container.resolveAll(point.token) : [];
  }

  /** Everything at an extension point, in the order of the plugins. */
  all<Value>(point: ExtensionPoint<Value>): Value[] {
    return this.contributions(point).map(({ value }: Contribution<Value>): Value => value);
  }
}

function requireUsable(plugin: Plugin): void {
  if (typeof plugin?.name !== 'string' || !Array.isArray(plugin.extensions)) {
    throw new SolverError('a plugin must be an object with "name", "apiVersion" and "extensions"');
  }
  const alien = plugin.extensions.find(
    ({ point }: Extension): boolean => !(point instanceof ExtensionPoint),
  );
  if (alien !== undefined)
    throw new SolverError(
      `the plugin "${plugin.name}" is ${fromAnotherCopy(alien.point?.origin, import.meta.url)}`,
    );
  if (plugin.apiVersion !== PLUGIN_API_VERSION) {
    const outdated = plugin.apiVersion > PLUGIN_API_VERSION ? '@tutti-cp/solver' : 'the plugin';
    throw new SolverError(
      `the plugin "${plugin.name}" is written for plugin API ${plugin.apiVersion}, ` +
        `but this solver has ${PLUGIN_API_VERSION}; upgrade ${outdated}`,
    );
  }
}
