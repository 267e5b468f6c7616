/** Writes the API reference to `build/reference`. The packages must have been built. */
import { join } from 'node:path';
import { Application, type DeclarationReflection, ReflectionKind } from 'typedoc';
import { type Entry, ROOT, entries } from './entries.js';

// `all` only gathers the others, and `cli` has a program and a former name.
const documented = entries().filter(
  ({ specifier }: Entry): boolean => !/^@tutti-cp\/(all|cli)/.test(specifier),
);

const application = await Application.bootstrap({
  name: 'Tutti',
  entryPoints: documented.map(({ declarations }: Entry): string => declarations),
  tsconfig: join(ROOT, 'tools/api/tsconfig.json'),
  readme: join(ROOT, 'tools/api/reference.md'),
  disableSources: true,
  excludeExternals: true,
  sortEntryPoints: false,
  validation: { notExported: false, invalidLink: true },
});

const project = await application.convert();
if (project === undefined) process.exit(1);
project
  .getChildrenByKind(ReflectionKind.Module)
  .forEach((module: DeclarationReflection, i: number): void => {
    module.name = documented[i].specifier;
  });
application.validate(project);
await application.generateDocs(project, join(ROOT, 'build/reference'));
if (application.logger.hasErrors() || application.logger.hasWarnings()) process.exitCode = 1;
