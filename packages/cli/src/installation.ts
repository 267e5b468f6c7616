/** Facts about this package as it is installed. This file and the bundles lie one folder below its root. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export function packagePath(relative: string): string {
  return fileURLToPath(new URL(`../${relative}`, import.meta.url));
}

export function version(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string })
    .version;
}
