/** The command line of `fzn-tutti`. It starts for every MiniZinc run, so it does without commander. */
import { parseArgs } from 'node:util';
import type { RunOptions } from '@tutti-cp/flatzinc';
import { InputError } from '@tutti-cp/problems/files';

export const STANDARD_FLAGS: readonly string[] = [
  '-a',
  '-n',
  '-i',
  '-f',
  '-s',
  '-v',
  '-p',
  '-r',
  '-t',
];

/** Tutti's own, as MiniZinc's solver configuration lists them: name, meaning, type and default. */
export const EXTRA_FLAGS: readonly (readonly string[])[] = [
  ['--absolute-gap', 'Stop once the objective is within this much of its bound', 'float', '0'],
  ['--relative-gap', 'The same as a part of the objective, so 0.01 for 1%', 'float', '0'],
];

export const USAGE = `Usage: fzn-tutti [options] FILE

Solves FlatZinc, as text or JSON. FILE may be - for standard input.

  -a         all solutions; when optimising, every improvement
  -n COUNT   at most COUNT solutions of a satisfaction problem; 0 for all
  -i         every improvement, when optimising
  -f         free search, which alternates with the search annotations
  -s         print statistics
  -v         print progress on standard error
  -p COUNT   search with COUNT threads
  -r SEED    the random seed
  -t MS      stop MS milliseconds after the process started; 0 for no limit
  --absolute-gap AMOUNT, --relative-gap PART
             stop once the objective is this near to its bound
  --project FOLDER, --no-plugins
             load the plugins of that project, or none
  --version  print the version
  --help     print this text
`;

const OPTIONS = {
  'all-solutions': { short: 'a', type: 'boolean' },
  'num-solutions': { short: 'n', type: 'string' },
  intermediate: { short: 'i', type: 'boolean' },
  'free-search': { short: 'f', type: 'boolean' },
  statistics: { short: 's', type: 'boolean' },
  verbose: { short: 'v', type: 'boolean' },
  parallel: { short: 'p', type: 'string' },
  'random-seed': { short: 'r', type: 'string' },
  'time-limit': { short: 't', type: 'string' },
  'absolute-gap': { type: 'string' },
  'relative-gap': { type: 'string' },
  project: { type: 'string' },
  'no-plugins': { type: 'boolean' },
  version: { type: 'boolean' },
  help: { short: 'h', type: 'boolean' },
} as const;

export interface Flags extends Omit<RunOptions, 'write'> {
  readonly path: string;
  readonly verbose: boolean;
  readonly workers?: number;
  readonly plugins: boolean;
  readonly project?: string;
}

export function parseFlags(args: string[]): Flags | 'help' | 'version' {
  // Strict parsing would refuse the negative seeds that MiniZinc passes on.
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false });
  const unknown = Object.keys(values).find(
    (name: string): boolean => !Object.hasOwn(OPTIONS, name),
  );
  if (unknown !== undefined) {
    throw new InputError(`unknown option ${unknown.length > 1 ? '--' : '-'}${unknown}: see --help`);
  }
  if (values.help) return 'help';
  if (values.version) return 'version';

  const count = integer('-n', values['num-solutions'], /^\d+$/);
  const milliseconds = integer('-t', values['time-limit'], /^\d+$/);
  const seed = integer('-r', values['random-seed'], /^-?\d+$/);
  const workers = integer('-p', values.parallel, /^\d+$/);
  if (positionals.length !== 1) throw new InputError('expected one FlatZinc file: see --help');
  return {
    path: positionals[0],
    plugins: values['no-plugins'] !== true,
    project: typeof values.project === 'string' ? values.project : undefined,
    allSolutions: values['all-solutions'] === true || count === 0n,
    solutionLimit: count ? Math.min(Number(count), Number.MAX_SAFE_INTEGER) : undefined,
    intermediate: values.intermediate === true,
    freeSearch: values['free-search'] === true,
    statistics: values.statistics === true,
    verbose: values.verbose === true,
    workers: workers ? Number(workers) : undefined,
    seed: seed === undefined ? undefined : Number(BigInt.asUintN(32, seed)),
    timeLimitSeconds: milliseconds ? Number(milliseconds) / 1000 : undefined,
    absoluteGap: gap('--absolute-gap', values['absolute-gap']),
    relativeGap: gap('--relative-gap', values['relative-gap']),
  };
}

function gap(flag: string, text: string | boolean | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (typeof text === 'string' && Number(text.trim() || NaN) >= 0) return Number(text);
  throw new InputError(`${flag} needs a number, 0 or more`);
}

function integer(
  flag: string,
  text: string | boolean | undefined,
  form: RegExp,
): bigint | undefined {
  if (text === undefined) return undefined;
  if (typeof text === 'string' && form.test(text)) return BigInt(text);
  const given = typeof text === 'string' ? `, but got ${JSON.stringify(text)}` : '';
  throw new InputError(`${flag} needs a whole number${given}`);
}
