import { minizinc } from './driver.js';

/** One entry of `minizinc --solvers-json`. */
export interface ListedSolver {
  readonly id: string;
  readonly name: string;
  readonly version: string;
  readonly stdFlags?: readonly string[];
  /** The paths as MiniZinc resolved them. */
  readonly extraInfo: {
    readonly configFile?: string;
    readonly executable?: string;
    readonly mznlib?: string;
  };
}

/** A solver with a FlatZinc executable. */
export interface FlatZincSolver {
  readonly label: string;
  readonly configFile: string;
  readonly executable: string;
  readonly library: string | undefined;
  readonly flags: readonly string[];
}

export function listSolvers(): ListedSolver[] {
  return JSON.parse(minizinc(['--solvers-json'])) as ListedSolver[];
}

/** Finds `name` or `name@version`, by id or the id's last part. Of several it takes the newest. */
export function chooseSolver(wanted: string, listed: readonly ListedSolver[]): FlatZincSolver {
  const [name, version] = wanted.toLowerCase().split('@');
  const solver = listed
    .filter(({ id }: ListedSolver): boolean => `.${id.toLowerCase()}`.endsWith(`.${name}`))
    .filter((each: ListedSolver): boolean => version === undefined || each.version === version)
    .sort((a: ListedSolver, b: ListedSolver): number =>
      b.version.localeCompare(a.version, 'en', { numeric: true }),
    )
    .at(0);
  if (solver === undefined) {
    const known = listed.map((each: ListedSolver): string => `${each.id}@${each.version}`);
    throw new Error(`MiniZinc lists no solver "${wanted}", only ${known.join(', ')}`);
  }
  const { configFile, executable, mznlib } = solver.extraInfo;
  if (configFile === undefined || executable === undefined) {
    throw new Error(`"${wanted}" has no FlatZinc executable to time`);
  }
  const label = `${solver.name} ${solver.version}`;
  return { label, configFile, executable, library: mznlib, flags: solver.stdFlags ?? [] };
}

/** Free search under a time limit, as far as the solver has those flags. */
export function solverCommand(
  solver: FlatZincSolver,
  flatZinc: string,
  options: { readonly timeLimit: number; readonly freeSearch: boolean; readonly seed?: number },
): string[] {
  const wanted = [['-t', `${Math.round(options.timeLimit * 1000)}`]];
  if (options.freeSearch) wanted.push(['-f']);
  if (options.seed !== undefined) wanted.push(['-r', `${options.seed}`]);
  const flags = wanted.filter(([flag]: string[]): boolean => solver.flags.includes(flag));
  return [solver.executable, ...flags.flat(), flatZinc];
}
