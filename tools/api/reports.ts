/**
 * Writes the API report of each entry point to its package's `api/` folder. With `--check` it writes
 * nothing there, and fails if a report is not up to date. The packages must have been built, and from scratch: an
 * incremental build may write the members of an inferred union in another order.
 */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import {
  CompilerState,
  Extractor,
  ExtractorConfig,
  ExtractorLogLevel,
  type ExtractorMessage,
} from '@microsoft/api-extractor';
import { type Entry, entries } from './entries.js';

const isCheck = process.argv.includes('--check');
const scratch = mkdtempSync(join(tmpdir(), 'tutti-api-'));
const all = entries();

function configOf({ specifier, folder, declarations }: Entry): ExtractorConfig {
  const silent = { default: { logLevel: ExtractorLogLevel.None } };
  const compilerOptions = {
    module: 'NodeNext',
    target: 'ES2023',
    types: ['node'],
    strict: true,
    skipLibCheck: true,
  };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(folder, 'package.json'),
    configObject: {
      projectFolder: folder,
      mainEntryPointFilePath: declarations,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      apiReport: {
        enabled: true,
        reportFileName: basename(specifier),
        reportFolder: join(folder, 'api'),
        reportTempFolder: scratch,
        // A type that has no exported name is as much a promise as one that has.
        includeForgottenExports: true,
      },
      tsdocMetadata: { enabled: false },
      messages: { extractorMessageReporting: silent, tsdocMessageReporting: silent },
    },
  });
}

const compilerState = CompilerState.create(configOf(all[0]), {
  additionalEntryPoints: all.map(({ declarations }: Entry): string => declarations),
});

for (const entry of all) {
  const { errorCount, apiReportChanged } = Extractor.invoke(configOf(entry), {
    compilerState,
    localBuild: !isCheck,
    printApiReportDiff: isCheck,
    messageCallback(message: ExtractorMessage): void {
      message.handled = message.logLevel !== 'error' && !message.messageId.endsWith('report-diff');
    },
  });
  if (apiReportChanged) {
    const advice = isCheck ? '; if that is meant, run `npm run api` and commit the report' : '';
    console.error(`The API of ${entry.specifier} has changed${advice}.`);
  }
  if (errorCount > 0 || (isCheck && apiReportChanged)) process.exitCode = 1;
}
rmSync(scratch, { recursive: true });
