/** `tutti plugins`. */
import { type Extension, Model, type Plugin, Solver, allPlugins } from '@tutti-cp/all';
import { packagePath, version } from './installation.js';
import { pluginPackages } from './plugins.js';
import { writeOutput } from './standard-output.js';

export async function listPlugins(): Promise<void> {
  const own = { name: 'Tutti', version: version(), folder: packagePath(''), plugins: allPlugins };
  for (const { name, version: release = '', folder, plugins } of [
    own,
    ...(await pluginPackages({})),
  ]) {
    writeOutput(
      `${`${name} ${release}`.trimEnd()}, from ${folder}\n${plugins.map(describe).join('')}`,
    );
    // It refuses what a solve would.
    new Solver(new Model(), { plugins });
  }
}

/** What has a name, by extension point. */
function describe({ name, extensions }: Plugin): string {
  const names = new Map<string, string[]>();
  for (const { point, value } of extensions as Extension<{
    name?: unknown;
    kind?: { name: string };
  }>[]) {
    const own = typeof value === 'object' ? (value?.kind?.name ?? value?.name) : undefined;
    if (typeof own === 'string') names.set(point.name, [...(names.get(point.name) ?? []), own]);
  }
  return [
    `  ${name}\n`,
    ...Array.from(
      names,
      ([point, all]: [string, string[]]): string => `    ${point}: ${all.join(', ')}\n`,
    ),
  ].join('');
}
