/// <reference types="node" />
import { SolverError } from '../errors.js';
import type { Plugin } from '../registry/plugin.js';

/** The parts of a package.json that matter here. */
interface Manifest {
  readonly name: string;
  readonly version?: string;
  readonly main?: string;
  readonly dependencies?: object;
  readonly devDependencies?: object;
  readonly optionalDependencies?: object;
  /** `plugins` names the exports that are plugins. The default is the default export. */
  readonly tutti?: { readonly plugins?: readonly string[] };
}

interface Package {
  readonly url: URL;
  readonly manifest: Manifest;
}

/** A dependency that has plugins. */
export interface PluginPackage {
  readonly name: string;
  readonly version: string | undefined;
  readonly folder: string;
  load(): Promise<Plugin[]>;
}

/** Anything else, such as `../extra`, would lead out of `node_modules`. */
const PACKAGE_NAME = /^(@\w[\w.-]*\/)?\w[\w.-]*$/;

/**
 * The plugins among an application's declared dependencies: those with a `tutti` field in their
 * package.json. Nothing else is loaded. The application is the nearest package around `folder`.
 */
export async function installedPlugins(folder?: string): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  for (const each of installedPluginPackages(folder)) plugins.push(...(await each.load()));
  return plugins;
}

/** The packages that those come from. */
export function installedPluginPackages(folder: string = process.cwd()): PluginPackage[] {
  const { fileURLToPath, pathToFileURL } = process.getBuiltinModule('node:url');
  const application = findUpwards(pathToFileURL(`${folder}/`), 'package.json');
  if (application === undefined) return [];
  const { dependencies, devDependencies, optionalDependencies } = application.manifest;
  const packages: PluginPackage[] = [];
  for (const name of Object.keys({
    ...dependencies,
    ...devDependencies,
    ...optionalDependencies,
  })) {
    if (!PACKAGE_NAME.test(name)) continue;
    const found = findUpwards(application.url, `node_modules/${name}/package.json`);
    if (found?.manifest.tutti === undefined) continue;
    packages.push({
      name,
      version: found.manifest.version,
      folder: fileURLToPath(new URL('.', found.url)),
      load: (): Promise<Plugin[]> => load(name, found),
    });
  }
  return packages;
}

function findUpwards(start: URL, path: string): Package | undefined {
  const { existsSync, readFileSync } = process.getBuiltinModule('node:fs');
  for (let folder = new URL('.', start); ; folder = new URL('..', folder)) {
    const url = new URL(path, folder);
    if (existsSync(url)) {
      try {
        return {
          url,
          manifest: JSON.parse(readFileSync(url, 'utf8').replace(/^\uFEFF/, '')) as Manifest,
        };
      } catch (cause) {
        throw new SolverError(`cannot read ${decodeURI(url.pathname)}: ${String(cause)}`, {
          cause,
        });
      }
    }
    if (new URL('..', folder).href === folder.href) return undefined;
  }
}

async function load(name: string, { url, manifest }: Package): Promise<Plugin[]> {
  const { exports: entriesOf } = await import('resolve.exports');
  let exported: Record<string, Plugin | undefined>;
  try {
    const entry = entriesOf(manifest, '.')?.[0] ?? manifest.main ?? 'index.js';
    exported = await import(/* @vite-ignore */ new URL(entry, url).href);
  } catch (cause) {
    throw new SolverError(`cannot load the plugin package "${name}": ${String(cause)}`, { cause });
  }
  return (manifest.tutti?.plugins ?? ['default']).map((key: string): Plugin => {
    const plugin = exported[key];
    if (Array.isArray(plugin?.extensions)) return plugin;
    throw new SolverError(
      `the "tutti" field of "${name}" names the export "${key}", which is no plugin`,
    );
  });
}
