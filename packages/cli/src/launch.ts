/**
 * Starts a program quickly. Besides its modules, each program is built as scripts with all of Tutti joined
 * in, whose bytecode V8 can store. That is kept beside them, where the folder can be written to.
 */
import type { Script } from 'node:vm';

/** A module or script that has started a program. */
export interface Program {
  readonly finished: Promise<void>;
}

type Require = (id: string) => unknown;

// An import would load all that these modules load on demand.
const files = process.getBuiltinModule('node:fs');
const v8 = process.getBuiltinModule('node:v8');
const vm = process.getBuiltinModule('node:vm');

const loaded = new Map<string, { exports: unknown }>();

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
  let module = loaded.get(id);
  if (module === undefined) {
    loaded.set(id, (module = { exports: {} }));
    const path = process.getBuiltinModule('node:url').fileURLToPath(new URL(id, import.meta.url));
    const run: (exports: unknown, require: Require, module: object, path: string) => void =
      compile(path).runInThisContext();
    run(module.exports, load, module, path);
  }
  return module.exports;
}

function compile(filename: string): Script {
  const text = files.readFileSync(filename, 'utf8');
  const source = `(function (exports, require, module, __filename) {${text}\n})`;
  // V8 itself checks no more of the source than its length.
  const stamp = Math.round(files.statSync(filename).mtimeMs);
  const cache = `${filename}.${stamp}-${v8.cachedDataVersionTag()}.cache`;
  const draft = `${cache}.${process.pid}`;
  let file: number;
  try {
    if (files.existsSync(cache))
      return new vm.Script(source, { filename, cachedData: files.readFileSync(cache) });
    file = files.openSync(draft, 'wx');
  } catch {
    return new vm.Script(source, { filename });
  }
  // Functions are compiled at their first call, unless V8 is told otherwise.
  v8.setFlagsFromString('--no-lazy');
  const script = new vm.Script(source, { filename });
  v8.setFlagsFromString('--lazy');
  try {
    files.writeFileSync(file, script.createCachedData());
    files.fsyncSync(file);
    files.renameSync(draft, cache);
  } catch {
    files.rmSync(draft, { force: true });
  } finally {
    files.closeSync(file);
  }
  return script;
}
