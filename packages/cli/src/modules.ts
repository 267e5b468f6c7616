/**
 * Plugins and workers load Tutti's modules, and must not meet the copy that is joined into a program's
 * scripts. Call this before any input or output: in a script, it has `launch` start the program again.
 */
export function requireModules(): void {
  if (import.meta.url.endsWith('.cjs'))
    throw Object.assign(new Error('this needs the modules'), { name: 'ModulesNeeded' });
}
