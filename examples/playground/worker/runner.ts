/** Runs one job. The page ends this worker to stop it, which works on an endless loop too. */
import { transform } from 'sucrase';
import * as tutti from 'tutti-cp';
import * as problems from 'tutti-cp/problems';
import type { Job } from '../messages.js';
import * as page from './page.js';

const MODULES = new Map<string, object>([
  ['tutti-cp', tutti],
  ['tutti-cp/problems', problems],
  ['../worker/page.js', page],
]);
const SOURCE = 'model.ts';

interface Fault extends Error {
  readonly line?: number;
  readonly loc?: { readonly line: number };
}

function load(name: string): object {
  const module = MODULES.get(name);
  if (module !== undefined) return module;
  throw new Error(`"${name}" cannot be imported here: there are ${[...MODULES.keys()].join(', ')}`);
}

/** Sucrase strips the types and keeps the lines, so those of an error are the editor's. */
async function runCode(source: string): Promise<void> {
  const { code } = transform(source, { transforms: ['typescript', 'imports'] });
  const run: (require: typeof load, exports: object, console: object) => Promise<void> = (0, eval)(
    `(async (require, exports, console) => {${code}\n})\n//# sourceURL=${SOURCE}`,
  );
  await run(load, {}, { ...console, log: page.print });
}

async function runFile(file: File, options: problems.ReadOptions): Promise<void> {
  problems.checkFileSize(file.size);
  const problem = await problems.readProblem(
    file.name,
    new Uint8Array(await file.arrayBuffer()),
    options,
  );
  for (const warning of problem.warnings ?? []) page.print(`Warning: ${warning}`);
  for (const note of problem.notes ?? []) page.print(`Note: ${note}`);
  await page.solve(problem);
}

function fail(thrown: unknown): void {
  const fault: Fault = thrown instanceof Error ? thrown : new Error(String(thrown));
  const inStack = new RegExp(`${SOURCE}:(\\d+)`).exec(fault.stack ?? '')?.[1];
  const line = fault.loc?.line ?? (inStack === undefined ? fault.line : Number(inStack));
  page.report({
    error: { message: fault.message.replace(/ \(\d+:\d+\)$/, ''), line },
    isLast: true,
  });
}

addEventListener('error', ({ error }: ErrorEvent): void => fail(error));
addEventListener('message', ({ data: job }: MessageEvent<Job>): void => {
  const done = 'code' in job ? runCode(job.code) : runFile(job.file, job.options);
  done.then((): void => page.report({ isLast: true }), fail);
});
