/** `npm run new-plugin -- FOLDER CONSTRAINT`. */
import { basename, resolve } from 'node:path';
import { Command } from 'commander';
import { GeneratorError, generatePlugin } from './generate.js';

const program = new Command('npm run new-plugin --')
  .description('Makes a plugin package with one constraint, its test and its benchmark.')
  .argument('<folder>', 'where to put it')
  .argument('<constraint>', 'the name of the constraint, in camelCase')
  .option('--package <name>', "the name of the package; by default the folder's")
  .action((given: string, constraint: string, options: { readonly package?: string }): void => {
    // npm runs scripts in the workspace's root, and says where it was called from.
    const folder = resolve(process.env.INIT_CWD ?? '.', given);
    try {
      generatePlugin(folder, options.package ?? basename(folder), constraint);
    } catch (error) {
      if (error instanceof GeneratorError)
        program.error(`error: ${error.message}`, { exitCode: 2 });
      throw error;
    }
    console.log(`Made ${folder}. In it, run "npm install" and "npm test".`);
  });
program.parse();
