/** The `tutti` command. Each subcommand is loaded only when it runs. */
import { formatNames } from '@tutti-cp/problems/files';
import { Command, type CommanderError, InvalidArgumentError, Option } from 'commander';
import { BAD_INPUT, runProgram } from './failure.js';
import { version } from './installation.js';
import { requireModules } from './modules.js';
import type { SolveFlags } from './solve.js';

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Expected a positive number of seconds.');
}

function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a positive number.');
}

function gap(text: string): number {
  if (Number(text.trim() || NaN) >= 0) return Number(text);
  throw new InvalidArgumentError('Expected a number, 0 or more.');
}

function wholeNumber(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('Expected a whole number.');
}

function count(text: string): number {
  if (/^[1-9]\d{0,3}$/.test(text) && Number(text) <= 1024) return Number(text);
  throw new InvalidArgumentError('Expected a whole number from 1 to 1024.');
}

function names(text: string): string[] {
  return text.split(',').map((name: string): string => name.trim());
}

function appended(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

const NO_PLUGINS = ['--no-plugins', "do not load the project's plugins"] as const;
const REDIS = ['<url>', 'the Redis server, as redis://… or rediss://…'] as const;

const program = new Command('tutti')
  .description('A clause-learning constraint solver.')
  .version(version())
  .addHelpText(
    'after',
    `
Examples:
  tutti solve cities.csv --time-limit 10 --svg tour.svg
  tutti solve --help
  tutti minizinc install && minizinc --solver tutti model.mzn`,
  )
  .hook('preSubcommand', (_: Command, command: Command): void => {
    if (command.name() !== 'solve') requireModules();
  })
  .exitOverride(({ exitCode }: CommanderError): never =>
    process.exit(exitCode === 0 ? 0 : BAD_INPUT),
  );

program
  .command('solve')
  .description('solve a problem file')
  .argument('<file>', 'the problem, or - for standard input')
  .option('--format <format>', `${formatNames().join(', ')} or a plugin's (default: recognised)`)
  .option('--time-limit <seconds>', 'stop by then, with the best solution so far', seconds)
  .option('--absolute-gap <amount>', 'stop once the objective is this near to its bound', gap)
  .option('--relative-gap <part>', 'the same as a part of the objective, so 0.01 for 1%', gap)
  .option('--workers <number>', 'search with this many threads (default: 1)', count)
  .option('--seed <number>', 'the same seed gives the same search', wholeNumber)
  .addOption(
    new Option('--method <method>', 'how to search')
      .choices(['auto', 'exact', 'local', 'evolve'])
      .default('auto'),
  )
  .addOption(
    new Option('--cluster <url>', 'search with the workers at a Redis server').conflicts('workers'),
  )
  .option('--neighbourhood <names>', 'search locally with these moves, parted by commas', names)
  .option('--metaheuristic <name>', 'guide those moves with this')
  .option('--processor <names>', 'evolve with these operators, parted by commas', names)
  .option('--selector <name>', 'evolve, and pick parents with this')
  .addOption(
    new Option('--strategy <name>', 'how the workers share the search').conflicts('cluster'),
  )
  .option(...NO_PLUGINS)
  .option('--solve-id <id>', 'name the solve in the cluster, or reattach to it')
  .option(
    '--vehicles <number>',
    'for stops: the most vehicles (default: as many as needed)',
    wholeNumber,
  )
  .option('--capacity <amount>', 'for stops: what a vehicle carries', positive)
  .option(
    '--speed <distance>',
    'for stops: the distance that a vehicle covers in an hour',
    positive,
  )
  .option('--instance <name>', 'for a file with several job shops: the name or number of one')
  .option('--container <size>', 'for boxes: what they go into, as WxH, WxHxD or length=L,width=W')
  .option('--rotate', 'for boxes: they may be turned')
  .option('--fewest', 'for boxes: pack them into as few containers as possible')
  .option('--kerf <width>', 'for boxes: the room between them, for a saw', gap)
  .option('--supported', 'for boxes: each rests on the floor or on another')
  .option('--exact-distances', 'for EUC_2D: do not round distances to whole numbers')
  .option('--sheet <name>', 'for a workbook: the name or number of a sheet')
  .option('--column <role=heading>', 'for sheets: what a column is; may be repeated', appended)
  .addOption(
    new Option('--decimal <mark>', 'for sheets: settles what 1,234 and 1.234 mean').choices([
      'point',
      'comma',
    ]),
  )
  .option('--encoding <name>', 'for a file in neither UTF-8 nor UTF-16, as in windows-1250')
  .option('--json', 'print the result as one JSON object')
  .option('-v, --verbose', 'say on standard error what each search method did')
  .option('--svg <out>', 'draw the solution, for formats that have a picture')
  .option('--csv <out>', 'write the solution for a spreadsheet')
  .addHelpText(
    'after',
    `
Examples:
  tutti solve cities.csv --svg tour.svg
  tutti solve stops.csv --vehicles 3 --capacity 800 --speed 40
  tutti solve parcels.csv --container 120x100x80 --rotate
  tutti solve shop.txt --format jobshop --workers 4
  tutti solve roster.fzn --time-limit 60
  tutti solve plan.model.json --json > result.json

Ctrl-C stops the search, and prints the best solution so far.`,
  )
  .action(async (file: string, flags: SolveFlags): Promise<void> => {
    const { solve } = await import('./solve.js');
    await solve(file, flags);
  });

program
  .command('worker')
  .description('work on the solves of a cluster, until interrupted')
  .argument(...REDIS)
  .option('--workers <number>', 'search with this many threads (default: 1)', count)
  .option(...NO_PLUGINS)
  .action(async (url: string, flags: object): Promise<void> =>
    (await import('./cluster.js')).work(url, flags),
  );

const solves = program.command('cluster').description('see and end the solves of a cluster');
solves
  .command('list')
  .description('list the solves')
  .argument(...REDIS)
  .action(async (url: string): Promise<void> => (await import('./cluster.js')).list(url));
solves
  .command('cancel')
  .description('remove solves, whether they run or are abandoned')
  .argument(...REDIS)
  .argument('<ids...>', 'as the list has them')
  .action(async (url: string, ids: string[]): Promise<void> =>
    (await import('./cluster.js')).cancel(url, ids),
  );

program
  .command('plugins')
  .description('list the plugins that are loaded, where from, and what they offer')
  .action(async (): Promise<void> => (await import('./inventory.js')).listPlugins());

program
  .command('link')
  .description("let this project's plugins use the packages inside tutti-cp")
  .action(async (): Promise<void> => (await import('./link.js')).link());

program
  .command('minizinc')
  .description('use Tutti from MiniZinc')
  .command('install')
  .description('write tutti.msc, so that "minizinc --solver tutti" works')
  .option('--dir <dir>', "by default, MiniZinc's folder for the user's solvers")
  .option(...NO_PLUGINS)
  .action(async (flags: object): Promise<void> => (await import('./install.js')).install(flags));

export const finished: Promise<void> = runProgram((): Promise<unknown> => program.parseAsync());
