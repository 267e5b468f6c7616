/**
 * Starts a program quickly. Besides its modules, each program is built as scripts with all of Tutti joined
 * in, whose bytecode V8 can store. That is kept beside them, where the folder can be written to.
 */
import { isAscii } from 'node:buffer';
import {
  closeSync,
  fsyncSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { fileURLToPath } from 'node:url';
import { cachedDataVersionTag } from 'node:v8';
import { Script } from 'node:vm';

/** A module or script that has started a program. */
export interface Program {
  readonly finished: Promise<void>;
}

/** What a script evaluates to. */
type Wrapper = (exports: unknown, require: (id: string) => unknown, path: string) => void;

const loaded = new Map<string, object>();

/** Runs the script of that name; or the modules, if it turns out to need those. */
export async function launch(name: string, modules: () => Promise<Program>): Promise<void> {
  try {
    await (load(`./${name}.cjs`) as Program).finished;
  } catch (error) {
    if ((error as Error | undefined)?.name !== 'ModulesNeeded') throw error;
    const { finished } = await modules();
    await finished;
  }
}

function load(id: string): unknown {
  if (!id.startsWith('./')) return process.getBuiltinModule(id);
  if (loaded.has(id)) return loaded.get(id);
  const exports = {};
  loaded.set(id, exports);
  const filename = fileURLToPath(new URL(id, import.meta.url));
  // V8 checks no more of the source than its length.
  const cache = `${filename}.${Math.round(statSync(filename).mtimeMs)}-${cachedDataVersionTag()}.cache`;
  const bytes = readFileSync(filename);
  const text = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
  const script = new Script(text, { filename, cachedData: readCache(cache) });
  (script.runInThisContext() as Wrapper)(exports, load, filename);
  if (script.cachedDataRejected !== false) writeCache(cache, script);
  return exports;
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** No process may ever find half of it. */
function writeCache(path: string, script: Script): void {
  const draft = `${path}.${process.pid}.cache`;
  let file: number | undefined;
  try {
    file = openSync(draft, 'wx');
    writeFileSync(file, script.createCachedData());
    fsyncSync(file);
    renameSync(draft, path);
  } catch {
    if (file !== undefined) rmSync(draft, { force: true });
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
