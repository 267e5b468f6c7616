/** `npm run tarballs -- FOLDER PACKAGE...`. */
import { resolve } from 'node:path';
import { Command } from 'commander';
import { packInto } from './pack.js';

const program = new Command('npm run tarballs --')
  .description(
    "Packs some of Tutti's packages, with those that they need, for a project to install.",
  )
  .argument('<folder>', 'where to put them')
  .argument('<packages...>', 'as in: solver constraints-graph')
  .action((given: string, names: string[]): void => {
    const folder = resolve(process.env.INIT_CWD ?? '.', given);
    try {
      console.log(
        `Wrote ${[...packInto(folder, names).values()].join(', ')} to ${folder}. Install them all in one command.`,
      );
    } catch (error) {
      if (error instanceof RangeError) program.error(`error: ${error.message}`, { exitCode: 2 });
      throw error;
    }
  });
program.parse();
